package io.kinestream.system.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.rigs.cluster.Image;
import io.kinestream.rigs.live.CapacityBenchmark;
import io.kinestream.rigs.trials.Comparison;
import io.kinestream.rigs.trials.FaultRun;
import io.kinestream.rigs.trials.SoakRun;
import io.kinestream.rigs.trials.Trend;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The fault run, the soak and a trial of capacity must be able to fail. */
class VerdictsTest {
  private static final List<Result> CLEAN =
      List.of(at(1, "walk", 0.5), at(2, "walk", 0.5), at(3, "sit", 0.5));

  @Test
  void eachKindOfDifferenceIsCounted() {
    assertThat(Comparison.of(CLEAN, CLEAN).isSame()).isTrue();
    Map<List<Result>, Comparison> cases =
        Map.of(
            pick(0, 2), new Comparison(1, 0, 0, 0, 0),
            pick(0, 1, 1, 2), new Comparison(0, 1, 0, 0, 0),
            pick(0, 2, 1), new Comparison(0, 0, 0, 1, 0),
            List.of(CLEAN.get(0), CLEAN.get(1), at(3, "walk", 0.5)), new Comparison(1, 0, 1, 0, 0),
            List.of(CLEAN.get(0), CLEAN.get(1), at(3, "sit", 0.75)),
                new Comparison(0, 0, 0, 0, 0.25));
    cases.forEach(
        (actual, expected) ->
            assertThat(Comparison.of(CLEAN, actual))
                .isEqualTo(expected)
                .matches(comparison -> !comparison.isSame()));
  }

  @Test
  void aSteadyLeakIsNotLevelButWarmingUpAndASpikeAre() {
    Trend leak = Trend.of(100, 104, 108, 112, 116, 120, 124, 128, 132, 136, 140, 144);
    assertThat(leak).isEqualTo(new Trend(116, 140));
    assertThat(leak.isLevel()).isFalse();
    assertThat(Trend.of(10, 50, 90, 100, 101, 99, 100, 100, 100, 100, 300, 102).isLevel()).isTrue();
  }

  @Test
  void aSoakFailsOnALeakARestartOrASubjectWithoutResults() {
    Map<String, Trend> level = Map.of("heap", new Trend(100, 109), "checkpoint", new Trend(9, 5));
    Map<String, Trend> leak =
        Map.of("heap", new Trend(100, 100), "checkpoint", new Trend(100, 111));
    assertThat(new SoakRun.Outcome(7, 7, 0, level).passed()).isTrue();
    assertThat(new SoakRun.Outcome(7, 7, 0, leak).passed()).isFalse();
    assertThat(new SoakRun.Outcome(7, 7, 1, level).passed()).isFalse();
    assertThat(new SoakRun.Outcome(7, 6, 0, level).passed()).isFalse();
  }

  @Test
  void aFleetIsNotHeldIfItsResultsAreLateOrMissing() {
    assertThat(new CapacityBenchmark.Trial(10, 20, 99, 0, Map.of()).isHeld()).isTrue();
    assertThat(new CapacityBenchmark.Trial(10, 20, 100, 0, Map.of()).isHeld()).isFalse();
    assertThat(new CapacityBenchmark.Trial(10, 20, 30, 1, Map.of()).isHeld()).isFalse();
  }

  @Test
  void aMissingImageSaysWhatToBuild(@TempDir Path empty) {
    assertThatThrownBy(() -> new Image(empty))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("package -pl jobs -am");
  }

  @Test
  void randomFaultsHoldEveryKindAndFollowTheirSeed() {
    assertThat(FaultRun.Fault.random(100, 1, true))
        .hasSize(100)
        .contains(FaultRun.Fault.values())
        .isEqualTo(FaultRun.Fault.random(100, 1, true))
        .isNotEqualTo(FaultRun.Fault.random(100, 2, true));
    assertThat(FaultRun.Fault.random(100, 1, false)).doesNotContain(FaultRun.Fault.DEPLOY);
  }

  private static List<Result> pick(int... indices) {
    return IntStream.of(indices).mapToObj(CLEAN::get).toList();
  }

  private static Result at(long time, String activity, double confidence) {
    return new Activity(
        new StreamId("s1", ""), "m", time, activity, confidence, null, List.of(), Map.of());
  }
}
