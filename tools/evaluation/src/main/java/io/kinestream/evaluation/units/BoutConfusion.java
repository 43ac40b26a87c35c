package io.kinestream.evaluation.units;

import io.kinestream.models.methods.motionunits.UnitModel;
import io.kinestream.models.spi.Progress;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** How whole labelled bouts are classified, as in the Motion Units paper. */
public final class BoutConfusion {
  /** By true label, then by answer. */
  private final int[][] counts;

  public BoutConfusion(UnitModel units, int labels, List<UnitModel.Bout> bouts, Progress progress) {
    counts = new int[labels][labels];
    for (int i = 0; i < bouts.size(); i++) {
      counts[bouts.get(i).label()][units.classify(bouts.get(i))]++;
      progress.advance("Classifying", i + 1, bouts.size());
    }
  }

  public int bouts() {
    return IntStream.range(0, counts.length).map(this::bouts).sum();
  }

  public int bouts(int label) {
    return Arrays.stream(counts[label]).sum();
  }

  public int right(int label) {
    return counts[label][label];
  }

  public double accuracy() {
    return (double) IntStream.range(0, counts.length).map(this::right).sum() / bouts();
  }

  /** The commonest wrong answer for a label, if there was one. */
  public Optional<Integer> commonestError(int label) {
    int[] row = counts[label];
    return IntStream.range(0, row.length)
        .filter(other -> other != label && row[other] > 0)
        .boxed()
        .max(Comparator.comparingInt(other -> row[other]));
  }
}
