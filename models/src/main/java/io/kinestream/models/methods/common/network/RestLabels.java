package io.kinestream.models.methods.common.network;

import io.kinestream.models.InputException;
import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Sensor;
import java.util.Arrays;
import java.util.List;

/**
 * Labels as rest the samples at which no accelerometer moves. Trials that are labelled whole
 * include their pauses, and a sensor in a pocket sees nothing of a wearer who claps.
 *
 * @param names the labels that mean rest; with none, no label changes
 */
record RestLabels(List<String> names) {
  /** Less deviation than this, as a share of gravity, is no movement. */
  private static final double MOVEMENT = 0.06;

  /** The indexes of the labels that mean rest, ascending. */
  List<Integer> indexes(Schema schema) {
    if (!schema.labels().containsAll(names)) {
      throw new InputException(
          "scorer.rest names "
              + names
              + ", and the labels are "
              + schema.labels()
              + ". Change it, or set it to [].");
    }
    return names.stream().map(schema.labels()::indexOf).distinct().sorted().toList();
  }

  /** For each row, whether the second around it is without movement. */
  static boolean[] resting(Frames samples, Schema schema) {
    boolean[] resting = new boolean[samples.count()];
    List<Sensor> sensors =
        Sensor.triads(schema.channels()).stream()
            .filter(triad -> triad.kind() == Channel.Kind.ACCELEROMETER)
            .toList();
    Arrays.fill(resting, !sensors.isEmpty());
    int span = schema.samplesIn(1);
    for (Sensor sensor : sensors) {
      double[] sums = new double[3];
      double squares = 0;
      for (int row = 0; row < resting.length; row++) {
        int count = Math.min(row + 1, span);
        double steady = 0;
        for (int axis = 0; axis < 3; axis++) {
          double entering = samples.value(row, sensor.columns()[axis]);
          double leaving = row < span ? 0 : samples.value(row - span, sensor.columns()[axis]);
          sums[axis] += entering - leaving;
          squares += entering * entering - leaving * leaving;
          steady += sums[axis] * sums[axis] / count;
        }
        resting[row] &= squares - steady < MOVEMENT * MOVEMENT * steady;
      }
    }
    int lead = Math.min(span / 2, resting.length);
    System.arraycopy(resting, lead, resting, 0, resting.length - lead);
    return resting;
  }
}
