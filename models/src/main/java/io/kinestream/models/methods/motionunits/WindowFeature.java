package io.kinestream.models.methods.motionunits;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** What can be measured in one channel's window. */
enum WindowFeature {
  MEAN,
  RMS,
  MIN,
  MAX,
  SLOPE,
  LOG_DEVIATION,
  CENTROID,
  SPREAD,
  KURTOSIS;

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean isSpectral() {
    return this == CENTROID || this == SPREAD || this == KURTOSIS;
  }

  static List<String> keys() {
    return Arrays.stream(values()).map(WindowFeature::key).toList();
  }
}
