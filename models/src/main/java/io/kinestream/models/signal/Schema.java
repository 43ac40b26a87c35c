package io.kinestream.models.signal;

import io.kinestream.models.InputException;
import java.util.List;

/**
 * The channels, rate and labels of a model. Stages refer to channels and labels by index.
 *
 * @param specs one for each channel; none in a model of format 1, which takes values as they come
 */
public record Schema(
    List<String> channels, double rateHz, List<String> labels, List<ChannelSpec> specs) {
  public static final int MAX_CHANNELS = 256;
  public static final int MAX_LABELS = 256;
  public static final double MAX_RATE_HZ = 10_000;

  public Schema {
    channels = List.copyOf(channels);
    labels = List.copyOf(labels);
    specs = List.copyOf(specs);
    if (!specs.isEmpty() && specs.size() != channels.size()) {
      throw new InputException(
          "A model has " + channels.size() + " channels, but units for " + specs.size() + ".");
    }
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

  /** A schema that records no units. */
  public Schema(List<String> channels, double rateHz, List<String> labels) {
    this(channels, rateHz, labels, List.of());
  }

  public Schema withLabels(List<String> others) {
    return new Schema(channels, rateHz, others, specs);
  }

  public boolean recordsUnits() {
    return !specs.isEmpty();
  }

  /** The accelerometers that are known to feel gravity. */
  public List<Sensor> gravitySensors() {
    return Sensor.triads(channels).stream()
        .filter(sensor -> recordsUnits() && specs.get(sensor.columns()[0]).gravity())
        .toList();
  }

  public int width() {
    return channels.size();
  }

  /** The nearest whole number of samples in a duration, and at least one. */
  public int samplesIn(double seconds) {
    return (int) Math.max(1, Math.round(seconds * rateHz));
  }
}
