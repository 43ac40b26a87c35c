package io.kinestream.models.methods.common.network;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.StreamId;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Segment;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BoutPhasesTest {
  private static final BoutPhases PHASES = new BoutPhases(List.of(1.0, 2.0), List.of(1.0));

  @Test
  void aLongBoutHasPhasesOfTheGivenLengths() {
    assertThat(states(-1, 1, 1, 1, 1, 1, 1, 1, 1, -1))
        .containsExactly(-1, 4, 5, 5, 6, 6, 6, 6, 7, -1);
    assertThat(IntStream.range(4, 8).mapToObj(PHASES::unit))
        .containsExactly("start_1", "start_2", "middle", "end");
  }

  @Test
  void aShortBoutKeepsItsMiddle() {
    assertThat(states(-1, 0, 0, 0, 0, -1)).containsExactly(-1, 0, 1, 2, 3, -1);
  }

  @Test
  void aBoutThatTheRecordingCutsOffHasNoPhasesThere() {
    assertThat(states(0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1))
        .containsExactly(2, 2, 2, 2, 2, 3, 4, 5, 5, 6, 6, 6);
  }

  private static int[] states(int... labels) {
    return PHASES.states(new Segment(new StreamId("s", ""), Frames.NONE, labels), 1);
  }
}
