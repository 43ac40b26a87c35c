package io.kinestream.rigs.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RosterTest {
  private static final Roster GROWN_AND_SHRUNK =
      Roster.of(1).resized(10, 4).resized(20, 4).resized(30, 3).resized(35, 2);

  @Test
  void eachWearerSendsFromJoiningUntilLeaving() {
    assertThat(IntStream.range(0, 4).map(GROWN_AND_SHRUNK::first)).containsExactly(0, 10, 10, 10);
    assertThat(IntStream.range(0, 4).map(wearer -> GROWN_AND_SHRUNK.packetsBefore(wearer, 50)))
        .containsExactly(50, 40, 25, 20);
    assertThat(IntStream.range(0, 4).map(wearer -> GROWN_AND_SHRUNK.packetsBefore(wearer, 5)))
        .containsExactly(5, 0, 0, 0);
  }

  @Test
  void nobodyReturns() {
    assertThatThrownBy(() -> GROWN_AND_SHRUNK.resized(40, 3)).hasMessageContaining("cannot return");
  }
}
