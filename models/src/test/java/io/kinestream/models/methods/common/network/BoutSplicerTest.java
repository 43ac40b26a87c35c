package io.kinestream.models.methods.common.network;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.StreamId;
import io.kinestream.models.methods.SimulatedSamples;
import io.kinestream.models.signal.Segment;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class BoutSplicerTest {
  private static final int ROWS = 3000;

  @Property(tries = 20, seed = "1")
  void everyLabelledSampleComesOnceWithItsLabelAndInAnotherOrder(@ForAll long seed) {
    int[] labels =
        IntStream.range(0, ROWS)
            .map(row -> row / 200 % 4 == 3 ? Segment.UNLABELLED : row / 200 % 4)
            .toArray();
    Segment routine =
        new Segment(
            new StreamId("a", ""), SimulatedSamples.frames(1, ROWS, 50, (row, c) -> row), labels);

    List<Integer> rows = new ArrayList<>();
    for (Segment spliced :
        new BoutSplicer(1, 2).splice(List.of(routine), 50, new SplittableRandom(seed))) {
      for (int row = 0; row < spliced.labels().length; row++) {
        int source = (int) spliced.frames().value(row, 0);
        assertThat(spliced.labels()[row]).isEqualTo(labels[source]);
        rows.add(source);
      }
    }

    List<Integer> labelled =
        IntStream.range(0, ROWS).filter(row -> labels[row] != Segment.UNLABELLED).boxed().toList();
    assertThat(rows).isNotEqualTo(labelled);
    assertThat(rows.stream().sorted().toList()).isEqualTo(labelled);
  }
}
