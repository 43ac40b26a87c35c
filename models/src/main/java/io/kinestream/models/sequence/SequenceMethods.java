package io.kinestream.models.sequence;

import io.kinestream.models.bayes.ContextBayes;
import io.kinestream.models.stage.Family;
import io.kinestream.models.units.MotionUnits;
import io.kinestream.models.windowhmm.WindowHmm;
import java.util.List;
import java.util.stream.Stream;

/** The stages and recipes of the sequence methods. */
public final class SequenceMethods {
  private SequenceMethods() {}

  public static Family family() {
    return new Family(
        Stream.of(MotionUnits.types(), WindowHmm.types(), ContextBayes.types())
            .flatMap(List::stream)
            .toList(),
        List.of(MotionUnits.RECIPE, WindowHmm.RECIPE, ContextBayes.RECIPE));
  }
}
