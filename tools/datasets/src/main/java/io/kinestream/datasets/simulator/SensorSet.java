package io.kinestream.datasets.simulator;

import java.util.List;
import java.util.stream.Stream;

/** Ready-made choices of simulated channels, each with its usual rate. */
public enum SensorSet {
  /** Both shanks and the right thigh, in the plane of walking: 9 channels at 100 Hz. */
  LIGHT(100, sagittal("Right_Shank", "Right_Thigh", "Left_Shank")),
  /** One IMU at the waist: 6 channels at 50 Hz. */
  PHONE(50, SensorReadings.NAMES.stream().filter(name -> name.startsWith("Waist_")).toList()),
  /** The IMU and goniometer channels of Mohamed and Martinez-Hernandez: 19 at 500 Hz. */
  LEG(
      500,
      Stream.concat(
              sagittal("Right_Shank", "Right_Thigh", "Left_Shank", "Left_Thigh").stream(),
              Stream.of(
                  "Waist_Ax",
                  "Waist_Ay",
                  "Waist_Gx",
                  "Right_Ankle",
                  "Right_Knee",
                  "Left_Ankle",
                  "Left_Knee"))
          .toList()),
  /** Five IMUs, fourteen muscles and four goniometers, as in ENABL3S: 48 channels at 1000 Hz. */
  FULL(1000, SensorReadings.NAMES.subList(0, SensorReadings.FIRST_VELOCITY));

  private final double rateHz;

  @SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable.
  private final List<String> channels;

  SensorSet(double rateHz, List<String> channels) {
    this.rateHz = rateHz;
    this.channels = channels;
  }

  private static List<String> sagittal(String... segments) {
    return Stream.of(segments)
        .flatMap(segment -> Stream.of(segment + "_Ax", segment + "_Az", segment + "_Gy"))
        .toList();
  }

  public double rateHz() {
    return rateHz;
  }

  public List<String> channels() {
    return channels;
  }
}
