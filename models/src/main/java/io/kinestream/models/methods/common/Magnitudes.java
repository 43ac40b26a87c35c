package io.kinestream.models.methods.common;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Sensor;
import java.util.List;

/** The lengths of three-axis sensors, which do not depend on how a device is turned. */
public record Magnitudes(List<Sensor> sensors) {
  /** One for each three-axis sensor among the channels, if they are wanted. */
  public static Magnitudes of(List<String> channels, boolean wanted) {
    return new Magnitudes(wanted ? Sensor.triads(channels) : List.of());
  }

  public int count() {
    return sensors.size();
  }

  /** Names such as {@code acc_magnitude}. */
  public List<String> names() {
    return sensors.stream().map(sensor -> sensor.first().sensor() + "_magnitude").toList();
  }

  public float value(int sensor, Frames samples, int row) {
    double squares = 0;
    for (int column : sensors.get(sensor).columns()) {
      squares += (double) samples.value(row, column) * samples.value(row, column);
    }
    return (float) Math.sqrt(squares);
  }
}
