package io.kinestream.models.signal;

import io.kinestream.models.InputException;
import java.util.List;

/** The channels, rate and labels of a model. Stages refer to channels and labels by index. */
public record Schema(List<String> channels, double rateHz, List<String> labels) {
  public static final int MAX_CHANNELS = 256;
  public static final int MAX_LABELS = 256;
  public static final double MAX_RATE_HZ = 10_000;

  public Schema {
    channels = List.copyOf(channels);
    labels = List.copyOf(labels);
    if (channels.isEmpty() || channels.size() > MAX_CHANNELS) {
      throw new InputException(
          "A model has 1 to " + MAX_CHANNELS + " channels, not " + channels.size() + ".");
    }
    if (labels.size() > MAX_LABELS) {
      throw new InputException(
          "A model has at most " + MAX_LABELS + " labels, not " + labels.size() + ".");
    }
    if (!(rateHz >= 1 && rateHz <= MAX_RATE_HZ)) {
      throw new InputException("A model's rate is from 1 to 10000 Hz, not " + rateHz + ".");
    }
  }

  public int width() {
    return channels.size();
  }

  /** The nearest whole number of samples in a duration, and at least one. */
  public int samplesIn(double seconds) {
    return (int) Math.max(1, Math.round(seconds * rateHz));
  }
}
