package io.kinestream.models.signal;

import io.kinestream.models.InputException;

/**
 * What a model expects of one channel.
 *
 * @param unit a symbol of {@link Units}, {@link #COUNTS}, or empty if training did not show it
 * @param gravity whether it is an axis of an accelerometer whose values include gravity
 * @param leastRateHz the rate below which samples are too sparse for the model
 */
public record ChannelSpec(String unit, boolean gravity, double leastRateHz) {
  /** The unit of a sensor's raw integers, which no factor is known for. */
  public static final String COUNTS = "counts";

  public ChannelSpec {
    if (gravity && Double.isNaN(Units.factor(unit, "g"))) {
      throw new InputException("A channel with gravity cannot have the unit \"" + unit + "\".");
    }
  }
}
