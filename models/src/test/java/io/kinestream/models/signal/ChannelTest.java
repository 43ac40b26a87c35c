package io.kinestream.models.signal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChannelTest {
  @ParameterizedTest
  @CsvSource({
    "acc_x, ACCELEROMETER, NONE, '', x",
    "gyro_lf_z, GYROSCOPE, LEFT, foot, z",
    "Right_Shank_Gy, GYROSCOPE, RIGHT, shank, y",
    "Left_RF, EMG, LEFT, '', ''",
    "EMG_r, EMG, RIGHT, '', ''",
    "Right_Knee, GONIOMETER, RIGHT, knee, ''",
    "userAcceleration.y, ACCELEROMETER, NONE, '', y",
    "pressure, OTHER, NONE, '', ''"
  })
  void aNameGivesKindSidePlaceAndAxis(
      String name, Channel.Kind kind, Channel.Side side, String place, String axis) {
    assertThat(Channel.of(name))
        .extracting(Channel::kind, Channel::side, Channel::place, Channel::axis)
        .containsExactly(kind, side, place, axis);
  }

  @Test
  void axesAreGroupedInAnyColumnOrder() {
    List<String> channels =
        List.of("Waist_Gy", "q_w", "Waist_Gz", "q_x", "q_y", "Waist_Gx", "q_z", "acc_x");
    assertThat(Sensor.triads(channels))
        .extracting(Sensor::columns)
        .containsExactly(new int[] {5, 0, 2});
    assertThat(Sensor.quaternions(channels))
        .extracting(Sensor::columns)
        .containsExactly(new int[] {3, 4, 6, 1});
  }
}
