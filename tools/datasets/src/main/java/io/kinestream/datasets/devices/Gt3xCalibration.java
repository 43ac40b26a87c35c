package io.kinestream.datasets.devices;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * What turns the counts of an ActiGraph that stores them uncalibrated into g: the maker's method 2,
 * which is an offset for each axis and then a symmetric matrix.
 */
final class Gt3xCalibration {
  private static final String AXES = "XYZ";

  /** Cross sensitivities are stated as departures from this many counts in 1 g. */
  private static final double NOMINAL_COUNTS = 250;

  private final double[] offsets = new double[3];
  private final double[][] gains = new double[3][3];

  private Gt3xCalibration(JsonNode json, int rateHz) throws IOException {
    for (int row = 0; row < 3; row++) {
      offsets[row] = number(json, "offset" + AXES.charAt(row), rateHz);
      for (int column = row; column < 3; column++) {
        String name = "sensitivity" + AXES.charAt(row) + AXES.charAt(column);
        double counts = number(json, name, rateHz) / 100 + (row == column ? 0 : NOMINAL_COUNTS);
        if (counts < 1) {
          throw new IOException("its calibration.json has an impossible " + name + "_" + rateHz);
        }
        gains[row][column] = 1 / counts - (row == column ? 0 : 1 / NOMINAL_COUNTS);
        gains[column][row] = gains[row][column];
      }
    }
  }

  /** Reads calibration.json. Null means that the device has applied it already. */
  static @Nullable Gt3xCalibration of(byte[] file, int rateHz) throws IOException {
    JsonNode json;
    try {
      json = new ObjectMapper().readTree(file);
    } catch (JsonProcessingException e) {
      throw new IOException("its calibration.json is not JSON", e);
    }
    if (!json.isObject()) {
      throw new IOException("its calibration.json is not a JSON object");
    }
    if (json.path("isCalibrated").asBoolean(true)) {
      return null;
    }
    int method = json.path("calibrationMethod").asInt();
    if (method != 2) {
      throw new IOException(
          "its calibration.json names method "
              + method
              + ", and only method 2 is known. Export raw data with ActiGraph's software");
    }
    return new Gt3xCalibration(json, rateHz);
  }

  private static double number(JsonNode json, String name, int rateHz) throws IOException {
    double value = json.path(name + "_" + rateHz).asDouble(Double.NaN);
    if (!Double.isFinite(value)) {
      throw new IOException("its calibration.json gives no " + name + " for " + rateHz + " Hz");
    }
    return value;
  }

  /** Turns samples of x, y and z from counts into g. */
  void apply(float[] values) {
    for (int at = 0; at < values.length; at += 3) {
      double x = values[at] - offsets[0];
      double y = values[at + 1] - offsets[1];
      double z = values[at + 2] - offsets[2];
      for (int axis = 0; axis < 3; axis++) {
        values[at + axis] = (float) (gains[axis][0] * x + gains[axis][1] * y + gains[axis][2] * z);
      }
    }
  }
}
