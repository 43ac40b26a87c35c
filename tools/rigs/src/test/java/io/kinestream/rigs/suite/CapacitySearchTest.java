package io.kinestream.rigs.suite;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CapacitySearchTest {
  @ParameterizedTest
  @ValueSource(ints = {5000, 6249, 23_456, 999_999})
  void comesWithinSixPercentOfTheLimitFromBelow(int limit) {
    int found = CapacitySearch.largest(5000, count -> count <= limit, () -> true);

    assertThat(found).isBetween((int) Math.ceil(limit / 1.06), limit);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 37, 4999})
  void comesWithinAQuarterOfALimitBelowTheFirstFleet(int limit) {
    int found = CapacitySearch.largest(5000, count -> count <= limit, () -> true);

    assertThat(found).isBetween((int) Math.ceil(limit * 0.75), limit);
  }

  @Test
  void aFleetThatHasShrunkNeverGrows() {
    List<Integer> tried = new ArrayList<>();

    CapacitySearch.largest(100, count -> tried.add(count) && count <= 135, () -> true);

    assertThat(tried).containsExactly(100, 125, 156, 156, 148, 140, 133);
  }

  @Test
  void oneStallDoesNotEndTheSearch() {
    AtomicInteger trials = new AtomicInteger();

    int found =
        CapacitySearch.largest(
            100, count -> trials.incrementAndGet() != 2 && count <= 800, () -> true);

    assertThat(found).isBetween(755, 800);
  }

  @Test
  void withoutTimeTheLargestFleetTriedIsTheAnswer() {
    assertThat(CapacitySearch.largest(100, count -> true, () -> false)).isEqualTo(100);
  }
}
