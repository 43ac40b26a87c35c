package io.kinestream.models.methods.intent.gait;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.models.methods.SimulatedSamples;
import io.kinestream.models.spi.GaitEvent;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GaitDetectorTest {
  private static List<GaitDetector.Detection> detect(
      double rateHz, int seconds, DoubleUnaryOperator velocity) {
    return new GaitDetector(new Shanks(0, Shanks.ABSENT), rateHz)
        .detect(
            SimulatedSamples.frames(
                1,
                (int) (seconds * rateHz),
                rateHz,
                (row, channel) -> velocity.applyAsDouble(row / rateHz)));
  }

  private static long between(List<GaitDetector.Detection> found, int from, int to) {
    return found.stream()
        .map(detection -> detection.event().timeMicros() / 1e6)
        .filter(time -> time >= from && time < to)
        .count();
  }

  @ParameterizedTest
  @CsvSource({"100,1", "59,-32768", "250,0.0001", "1000,-5"})
  void findsEveryEventAfterTheFirstStrideInAnySignAndScale(double rateHz, double scale) {
    List<GaitDetector.Detection> found =
        detect(rateHz, 10, time -> scale * SimulatedShank.velocity(time));
    assertThat(found).hasSize(18);
    for (int i = 0; i < found.size(); i++) {
      GaitEvent event = found.get(i).event();
      int stride = 1 + i / 2;
      assertThat(event.heelContact()).isEqualTo(i % 2 == 0);
      assertThat(event.timeMicros() / 1e6)
          .isCloseTo(
              stride + (event.heelContact() ? SimulatedShank.HEEL_CONTACT : SimulatedShank.TOE_OFF),
              within(0.03));
    }
  }

  @Test
  void isSilentAtRestAndResumesWithTheFirstToeOff() {
    Random random = new Random(1);
    List<GaitDetector.Detection> found =
        detect(
            100,
            140,
            time ->
                0.002 * random.nextGaussian()
                    + ((time > 60.25 && time < 70.25) || time > 130.25
                        ? SimulatedShank.velocity(time)
                        : 0));
    assertThat(between(found, 0, 61) + between(found, 71, 130)).isZero();
    assertThat(between(found, 61, 70)).isEqualTo(18);
    assertThat(between(found, 130, 140)).isEqualTo(19);
  }

  @Test
  void needsMoreStridesToTrustANoisySensor() {
    Random random = new Random(1);
    assertThat(
            between(
                detect(
                    100, 30, time -> 0.05 * random.nextGaussian() + SimulatedShank.velocity(time)),
                6,
                30))
        .isEqualTo(48);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1, 0.05, 20})
  void recoversWhenTheSensorIsTurnedOrItsGainChanges(double factor) {
    List<GaitDetector.Detection> found =
        detect(100, 30, time -> SimulatedShank.velocity(time) * (time < 10 ? 1 : factor));
    assertThat(between(found, 20, 30)).isEqualTo(20);
    assertThat(found.get(found.size() - 1).event().timeMicros() / 1e6)
        .isCloseTo(29 + SimulatedShank.TOE_OFF, within(0.03));
  }
}
