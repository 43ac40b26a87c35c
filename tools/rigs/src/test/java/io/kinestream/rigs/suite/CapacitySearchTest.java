package io.kinestream.rigs.suite;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CapacitySearchTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 37, 4999, 5000, 23_456, 999_999})
  void comesWithinSixPercentOfTheLimitFromBelow(int limit) {
    int found = CapacitySearch.largest(5000, count -> count <= limit, () -> true);

    assertThat(found).isBetween((int) Math.ceil(limit / 1.06), limit);
  }

  @Test
  void oneStallDoesNotHalveTheAnswer() {
    AtomicInteger trials = new AtomicInteger();

    int found =
        CapacitySearch.largest(
            100, count -> trials.incrementAndGet() != 2 && count <= 800, () -> true);

    assertThat(found).isEqualTo(800);
  }

  @Test
  void withoutTimeTheLargestFleetTriedIsTheAnswer() {
    assertThat(CapacitySearch.largest(100, count -> true, () -> false)).isEqualTo(100);
  }
}
