package io.kinestream.models;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive samples of some of a stream's channels. The array is shared, not copied: do not
 * change it afterwards.
 *
 * @param timeMicros the time of the first sample
 * @param channels the columns' names; empty means the model's channels in the model's order
 * @param width the values in a sample
 * @param values one sample after another; NaN is a missing value
 * @param origin the Kafka record that held the packet, if there was one
 * @param units the units that the sender states, such as {@code m/s^2}, each under the name of a
 *     channel, of a sensor, or of a kind of sensor such as {@code acc} or {@code gyro}
 * @param order what the sender says of the packet's place in its stream
 */
public record Packet(
    StreamId stream,
    long timeMicros,
    double rateHz,
    List<String> channels,
    int width,
    float[] values,
    @Nullable Origin origin,
    Map<String, String> units,
    Order order) {

  /** The place of a record in Kafka. */
  public record Origin(String topic, int partition, long offset) {}

  /**
   * What a sender says of a packet's place in its stream.
   *
   * @param first no earlier packet of the stream exists, so the stream need not wait for one
   * @param steadyClock the stream's clock never steps back, so a time that it has passed was sent
   *     again, however long ago that was
   */
  public record Order(boolean first, boolean steadyClock) {
    public static final Order UNSTATED = new Order(false, false);

    /** The stored form, from 0 to 3. */
    public int bits() {
      return (first ? 1 : 0) | (steadyClock ? 2 : 0);
    }

    /** Reads the two lowest bits. */
    public static Order ofBits(int bits) {
      return (bits & 3) == 0 ? UNSTATED : new Order((bits & 1) != 0, (bits & 2) != 0);
    }
  }

  public Packet {
    channels = List.copyOf(channels);
    units = Map.copyOf(units);
    if (!Double.isFinite(rateHz) || rateHz <= 0) {
      throw new InputException("The rate must be above 0 Hz, not " + rateHz + ".");
    }
    if (width < 1 || values.length == 0 || values.length % width != 0) {
      throw new InputException(
          values.length + " values do not make samples of " + width + " channels.");
    }
    if (!channels.isEmpty() && channels.size() != width) {
      throw new InputException(
          channels.size() + " channels are named, but a sample has " + width + " values.");
    }
  }

  /** A packet that states no units, and need not name its channels. */
  public Packet(
      StreamId stream,
      long timeMicros,
      double rateHz,
      List<String> channels,
      int width,
      float[] values,
      @Nullable Origin origin) {
    this(stream, timeMicros, rateHz, channels, width, values, origin, Map.of(), Order.UNSTATED);
  }

  /** A packet of named channels that did not come from Kafka. */
  public Packet(
      StreamId stream, long timeMicros, double rateHz, List<String> channels, float[] values) {
    this(stream, timeMicros, rateHz, channels, channels.size(), values, null);
  }

  /** The same samples in stated units, as in {@code Map.of("acc", "m/s^2", "gyro", "deg/s")}. */
  public Packet withUnits(Map<String, String> stated) {
    return new Packet(stream, timeMicros, rateHz, channels, width, values, origin, stated, order);
  }

  /** The same samples, with what their sender says of their order. */
  public Packet withOrder(Order stated) {
    return new Packet(stream, timeMicros, rateHz, channels, width, values, origin, units, stated);
  }

  /** The number of samples. */
  public int rows() {
    return values.length / width;
  }

  /** Roughly the memory that the packet takes, if it shares its names with no other. */
  public long heapBytes() {
    long bytes = 256L + (long) Float.BYTES * values.length + bytesOf(channels);
    return units.isEmpty() ? bytes : bytes + bytesOf(units.keySet()) + bytesOf(units.values());
  }

  private static long bytesOf(Collection<String> names) {
    long bytes = 0;
    for (String name : names) {
      bytes += 48 + 2L * name.length();
    }
    return bytes;
  }

  /** The time of a sample; {@code rows()} gives the time at which the next packet should start. */
  public long timeOf(int row) {
    return timeMicros + Math.round(row * 1e6 / rateHz);
  }

  /** The samples from {@code from} up to but excluding {@code to}. */
  public Packet slice(int from, int to) {
    float[] part = Arrays.copyOfRange(values, from * width, to * width);
    Order partOrder = from > 0 && order.first ? new Order(false, order.steadyClock) : order;
    return new Packet(
        stream, timeOf(from), rateHz, channels, width, part, origin, units, partOrder);
  }
}
