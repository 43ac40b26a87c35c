package io.kinestream.models.signal;

import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.Reason;
import io.kinestream.models.Refusal;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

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

  /** Two samples for each step of a sprint. */
  private static final double ENOUGH_FOR_STEPS_HZ = 8;

  public ChannelSpec {
    if (gravity && Double.isNaN(Units.factor(unit, "g"))) {
      throw new InputException("A channel with gravity cannot have the unit \"" + unit + "\".");
    }
  }

  /**
   * The refusal of a packet that is so slow that results would show its interpolation and not the
   * wearer, or null.
   *
   * @param leastRateHz the rate below which the channels that it feeds are too sparse
   */
  public static @Nullable Refusal refusalIfSlow(Packet packet, double leastRateHz) {
    double floorHz = Math.min(ENOUGH_FOR_STEPS_HZ, leastRateHz / 2);
    return packet.rateHz() >= floorHz
        ? null
        : new Refusal(
            packet,
            Reason.RATE_OUT_OF_RANGE,
            String.format(
                Locale.ROOT,
                "Samples at %.3g Hz are too slow to recognise. The model needs %.3g Hz or more.",
                packet.rateHz(),
                leastRateHz));
  }
}
