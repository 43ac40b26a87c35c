package io.kinestream.models.runtime.align;

import static io.kinestream.models.runtime.align.SimulatedDevice.START;
import static io.kinestream.models.runtime.align.SimulatedDevice.fifth;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.models.Packet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResamplingTest {
  private final SimulatedDevice device = new SimulatedDevice(50);

  @ParameterizedTest
  @ValueSource(doubles = {2, 17.5, 30, 47, 103})
  void aFasterSensorIsFilteredAsButterworthsFormulaSays(double toneHz) {
    for (int n = 0; n < 50; n++) {
      device
          .send(fifth("a", 400, n, t -> Math.sin(2 * Math.PI * toneHz * t)))
          .send(fifth("b", 400, n, t -> 1));
    }
    List<SimulatedDevice.Row> settled = device.end().only().subList(100, 500);
    double amplitude =
        Math.sqrt(
            2 * settled.stream().mapToDouble(row -> row.a() * row.a()).average().orElseThrow());
    double ratio = Math.tan(Math.PI * toneHz / 400) / Math.tan(Math.PI * 17.5 / 400);
    assertThat(amplitude).isCloseTo(1 / Math.sqrt(1 + Math.pow(ratio, 12)), within(1e-4));
    assertThat(device.only()).allSatisfy(row -> assertThat(row.b()).isCloseTo(1, within(1e-5f)));
  }

  @Test
  void aSlowerSensorIsInterpolatedOneSampleBehind() {
    for (int n = 0; n < 50; n++) {
      device.send(fifth("a", 50, n, t -> t)).send(fifth("b", 20, n, t -> t));
    }
    assertThat(device.end().only()).hasSize(500);
    assertThat(device.only().subList(5, 500))
        .allSatisfy(
            row -> {
              float seconds = (row.timeMicros() - START) / 1e6f;
              assertThat(row.a()).isCloseTo(seconds, within(1e-5f));
              assertThat(row.b()).isCloseTo(seconds - 0.05f, within(1e-5f));
            });
  }

  @Test
  void aSilentSensorIsMissingWhileTheOtherGoesOn() {
    for (int n = 0; n < 150; n++) {
      device.send(fifth("a", 50, n, t -> 1));
      if (n < 25 || n >= 100) {
        device.send(fifth("b", 25, n, t -> 2));
      }
      if (n == 60) {
        assertThat(device.only()).hasSize(610);
      }
    }
    List<SimulatedDevice.Row> rows = device.end().only();
    assertThat(rows).hasSize(1500).allMatch(row -> row.a() == 1);
    assertThat(rows.subList(275, 1000)).allMatch(row -> Float.isNaN(row.b()));
    assertThat(rows.subList(1125, 1500)).allMatch(row -> row.b() == 2);
    assertThat(device.counted(Aligner.Event.SENSOR_SILENT)).isPositive();
  }

  @Test
  void channelsAreFoundByNameAndUnknownOnesIgnored() {
    device.send(
        new Packet(
            SimulatedDevice.STREAM, START, 50, List.of("b", "other", "a"), new float[] {1, 2, 3}));
    assertThat(device.end().only()).containsExactly(new SimulatedDevice.Row(START, 0, 3, 1));
  }
}
