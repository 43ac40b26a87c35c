package io.kinestream.models.methods.intent.gait;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HorizonTest {
  @Test
  void readsNamesAndDurations() {
    assertThat(Horizon.parse("step")).contains(Horizon.STEP);
    assertThat(Horizon.parse("stride")).contains(Horizon.STRIDE);
    assertThat(Horizon.parse("0.5s")).contains(new Horizon("500ms", 500_000));
    assertThat(Stream.of("soon", "3.1s", "-1s", "300", "").map(Horizon::parse))
        .containsOnly(Optional.empty());
  }

  @Test
  void aStrideEndsAtTheSameEventAndTheLastBeforeAStopLastsAsLongAsTheOneBefore() {
    long[] reports = {0, 400_000, 1_000_000, 9_000_000};
    List<String> kinds = List.of("heel", "toe", "heel", "heel");

    assertThat(Horizon.STRIDE.moments(reports, kinds))
        .containsExactly(1_000_000, 1_600_000, 2_000_000, 10_200_000);
    assertThat(Horizon.STEP.moments(reports, kinds))
        .containsExactly(300_000, 700_000, 1_300_000, 9_300_000);
  }
}
