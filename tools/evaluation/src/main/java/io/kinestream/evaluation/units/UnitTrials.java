package io.kinestream.evaluation.units;

import io.kinestream.models.InputException;
import io.kinestream.models.methods.motionunits.MotionUnits;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.runtime.guard.SignalGuard;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Decision;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.train.Trainer;
import io.kinestream.models.train.TrainingSet;
import java.util.Collection;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;

/**
 * Labelled data on which motion units are trained with some subjects held out, and then tried.
 *
 * @param subjects those with labels, sorted
 */
public record UnitTrials(TrainingSet set, List<String> subjects, long seed) {

  /** Refuses data with fewer than two labelled subjects, and calls it {@code source} if so. */
  public static UnitTrials of(TrainingSet set, long seed, String source) {
    List<String> subjects =
        set.segments().stream()
            .filter(segment -> !segment.runs().isEmpty())
            .map(segment -> segment.stream().subject())
            .distinct()
            .sorted()
            .toList();
    if (subjects.size() < 2) {
      throw new InputException(
          "This needs labelled data of at least two subjects, to train on one and try another. "
              + source
              + " has only "
              + subjects
              + ".");
    }
    return new UnitTrials(set, subjects, seed);
  }

  /** Returns a recipe that has motion units, and refuses any other. */
  public static Recipe requireUnits(Recipe recipe) {
    if (!recipe.tree().at("/scorer/type").asText().equals("units")
        || !recipe.tree().at("/front_end/type").asText().equals("hamming")) {
      throw new InputException(
          "Recipe "
              + recipe.name()
              + " has no motion units. Use "
              + MotionUnits.RECIPE
              + " or a recipe that extends it.");
    }
    return recipe;
  }

  /** Trains on every subject but some. */
  Pipeline train(Collection<String> heldOut, Recipe recipe) {
    List<Segment> kept =
        set.segments().stream()
            .filter(segment -> !heldOut.contains(segment.stream().subject()))
            .toList();
    return Pipeline.of(
        new Trainer(seed, Progress.SILENT)
            .train(new TrainingSet(set.schema(), kept), recipe, null));
  }

  /** Decodes some subjects as streams would be, and gives each answer with its window's label. */
  void decode(Pipeline pipeline, Predicate<String> whose, ObjIntConsumer<Decision> labelled) {
    for (Segment segment : set.segments()) {
      if (whose.test(segment.stream().subject())) {
        decode(pipeline, segment, labelled);
      }
    }
  }

  private static void decode(
      Pipeline pipeline, Segment samples, ObjIntConsumer<Decision> labelled) {
    Stages stages = pipeline.stages();
    SignalGuard guard = new SignalGuard(pipeline.schema(), pipeline.stored().ranges());
    Segment windows =
        stages
            .frontEnd()
            .windows(
                new Segment(
                    samples.stream(),
                    guard.clean(guard.start(), samples.frames()),
                    samples.labels()));
    try (Scorer.Session session = stages.scorer().open()) {
      Frames scores = session.score(windows.frames(), stages.scorer().width());
      StageState state = stages.decoder().start();
      for (int row = 0; row < scores.count(); row++) {
        Decision decision = stages.decoder().decode(state, scores, row);
        if (decision != null && windows.labels()[row] != Segment.UNLABELLED) {
          labelled.accept(decision, windows.labels()[row]);
        }
      }
    }
  }
}
