package io.kinestream.system.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.Result;
import io.kinestream.rigs.trials.Comparison;
import java.util.List;

/** Assertions on results. */
final class Expect {
  private Expect() {}

  static void sameResults(List<Result> expected, List<Result> actual) {
    assertThat(expected).isNotEmpty();
    assertThat(Comparison.of(expected, actual)).matches(Comparison::isSame);
  }
}
