package io.kinestream.models.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.models.StreamId;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StretchesTest {
  private static final Schema SCHEMA = new Schema(List.of("x"), 10, List.of("a", "b", "c"));

  @Test
  void everyLabelledSampleIsHeldBackOnceAndIsThenAbsentFromTraining() {
    // Three bouts of a, one long bout of b, two seconds of c, and ten that are a or b.
    int[] labels = new int[1020];
    Arrays.fill(labels, 100, 700, 1);
    Arrays.fill(labels, 800, 820, 2);
    Arrays.fill(labels, 920, 1020, Segment.UNLABELLED);
    Frames.Builder frames = new Frames.Builder(1, labels.length);
    for (int row = 0; row < labels.length; row++) {
      int offset = frames.add(100_000L * row, 0);
      frames.values()[offset] = row;
    }
    Segment segment =
        new Segment(
            new StreamId("s", ""),
            frames.build(),
            labels,
            List.of(new Segment.Choice(List.of(0, 1), 920, 1020)));
    Stretches stretches = new Stretches(new TrainingSet(SCHEMA, List.of(segment)));

    List<Integer> everHeld = new ArrayList<>();
    for (int fold = 0; fold < Stretches.FOLDS; fold++) {
      List<Integer> rows = new ArrayList<>();
      stretches
          .heldBack(fold)
          .forEach(stretch -> IntStream.range(stretch.from(), stretch.to()).forEach(rows::add));
      everHeld.addAll(rows);
      assertThat(rows.stream().filter(row -> labels[row] == 0)).hasSize(100);
      assertThat(rows.stream().filter(row -> labels[row] == 1)).hasSize(200);
      for (Segment kept : stretches.without(fold).segments()) {
        for (int row = 0; row < kept.labels().length; row++) {
          int original = (int) kept.frames().value(row, 0);
          assertThat(kept.labels()[row]).isEqualTo(labels[original]);
          rows.add(original);
        }
        kept.choices()
            .forEach(
                choice ->
                    assertThat(kept.frames().value(choice.from(), 0)).isGreaterThanOrEqualTo(920));
      }
      assertThat(rows.stream().sorted().toList())
          .isEqualTo(IntStream.range(0, 1020).boxed().toList());
    }
    assertThat(everHeld).doesNotHaveDuplicates().hasSize(1020);
  }

  @Test
  void aGainCountsWhenItIsSteadyAndNotWhenOneBlockMakesIt() {
    HeldBackScore steady = new HeldBackScore();
    HeldBackScore lucky = new HeldBackScore();
    for (int block = 0; block < 10; block++) {
      steady.addBlock(100, 50, 55);
      lucky.addBlock(100, 50, block == 0 ? 100 : 50);
    }
    assertThat(lucky.after()).isEqualTo(steady.after()).isEqualTo(0.55);
    assertThat(steady.improved()).isTrue();
    // The gains 0.5, 0, 0, ... have a standard error of 0.05.
    assertThat(lucky.margin()).isCloseTo(0.1, within(1e-9));
    assertThat(lucky.improved()).isFalse();
  }
}
