package io.kinestream.gateway.formats;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.kinestream.models.Packet;
import io.kinestream.models.Reason;
import io.kinestream.models.StreamId;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * One post of the {@link PhyphoxExperiment}. The app's clock stops in a pause, so each press of its
 * play button starts a session, on the calendar's clock.
 */
public final class Phyphox {
  static final List<String> BUFFERS =
      Stream.concat(PhoneMotion.CHANNELS.stream(), Stream.of("acc_t", "gyro_t")).toList();

  /** Readings this soon after a start are its first: a later post begins a whole interval in. */
  private static final double OPENING_SECONDS = PhyphoxExperiment.INTERVAL_SECONDS / 2;

  /**
   * With an experiment that sends the sensors' own buffers, as a phone may have kept, the app on
   * iOS may copy or clear them in the middle of a reading.
   */
  private static final int LENGTH_SLACK = 1;

  private static final double MAX_SECONDS = 1e10;

  private final Map<String, double[]> buffers = new HashMap<>();

  /** The calendar time of each start, by its time in the experiment, both in seconds. */
  private final NavigableMap<Double, Double> starts = new TreeMap<>();

  private Phyphox() {}

  /** Reads an unpacked post. */
  public static Upload read(byte[] body, String subject) {
    Phyphox post = Bodies.parseObject(body, new Phyphox()::readFields);
    if (!post.buffers.containsKey("acc_t")) {
      throw Refused.missing("acc_t");
    }
    Map<Double, AxisSeries> rotations = post.byStart("gyro");
    List<Packet> packets = new ArrayList<>();
    post.byStart("acc")
        .forEach(
            (startSeconds, acceleration) -> {
              Upload.requireRoom(packets.size());
              long startMicros = micros(startSeconds);
              List<AxisSeries.Point> points = acceleration.points();
              packets.addAll(
                  PhoneMotion.packets(
                      new StreamId(
                          Bodies.name("subject", subject), "phyphox-" + startMicros / 1000),
                      points.get(0).timeMicros() - startMicros < micros(OPENING_SECONDS),
                      points,
                      rotations.getOrDefault(startSeconds, new AxisSeries())));
            });
    return Upload.of(packets, "");
  }

  /** A sensor's readings, by the calendar time of the start that they follow. */
  private Map<Double, AxisSeries> byStart(String sensor) {
    double[] times = buffers.getOrDefault(sensor + "_t", new double[0]);
    double[] x = axis(sensor + "_x", times.length);
    double[] y = axis(sensor + "_y", times.length);
    double[] z = axis(sensor + "_z", times.length);
    if (times.length > 0 && starts.isEmpty()) {
      throw Refused.missing("START among time.events");
    }
    Map<Double, AxisSeries> series = new TreeMap<>();
    for (int i = 0; i < times.length; i++) {
      if (!(Math.abs(times[i]) < MAX_SECONDS)) {
        throw Refused.invalid(sensor + "_t[" + i + "] must be a time in seconds.");
      }
      Map.Entry<Double, Double> start =
          requireNonNullElse(starts.floorEntry(times[i]), starts.firstEntry());
      long timeMicros = micros(start.getValue()) + micros(times[i] - start.getKey());
      series
          .computeIfAbsent(start.getValue(), unused -> new AxisSeries())
          .add(new AxisSeries.Point(timeMicros, x[i], y[i], z[i]));
    }
    return series;
  }

  /**
   * An axis with a value more or fewer than there are times is missing for this post, since nothing
   * shows at which end it is out of step.
   */
  private double[] axis(String name, int length) {
    double[] values = buffers.getOrDefault(name, new double[0]);
    if (Math.abs(values.length - length) > LENGTH_SLACK) {
      throw new Refused(
          Reason.RAGGED_ROWS, name + " has " + values.length + " values for " + length + " times.");
    }
    return values.length == length
        ? values
        : DoubleStream.generate(() -> Double.NaN).limit(length).toArray();
  }

  private static long micros(double seconds) {
    return Math.round(seconds * 1e6);
  }

  private Phyphox readFields(JsonParser json) throws IOException {
    for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
      JsonToken token = json.nextToken();
      if (BUFFERS.contains(field)) {
        buffers.put(field, readBuffer(json, field));
      } else if (field.equals("time") && token == JsonToken.START_OBJECT) {
        readTime(json);
      }
      json.skipChildren();
    }
    return this;
  }

  private static double[] readBuffer(JsonParser json, String field) throws IOException {
    if (!json.hasToken(JsonToken.START_ARRAY)) {
      throw Refused.invalid(field + " must be an array of numbers.");
    }
    DoubleStream.Builder values = DoubleStream.builder();
    for (int count = 0; json.nextToken() != JsonToken.END_ARRAY; count++) {
      if (count == PhyphoxExperiment.BUFFER_SIZE) {
        throw Refused.tooLarge(field + " has more than " + count + " values.");
      }
      values.add(Bodies.number(json, () -> "Each value of " + field));
    }
    return values.build().toArray();
  }

  private void readTime(JsonParser json) throws IOException {
    for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
      if (json.nextToken() == JsonToken.START_ARRAY && field.equals("events")) {
        while (json.nextToken() == JsonToken.START_OBJECT) {
          readEvent(json);
        }
        if (!json.hasToken(JsonToken.END_ARRAY)) {
          throw Refused.invalid("time.events must be an array of objects.");
        }
      }
      json.skipChildren();
    }
  }

  private void readEvent(JsonParser json) throws IOException {
    boolean start = false;
    double experimentTime = Double.NaN;
    double systemTime = Double.NaN;
    for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
      json.nextToken();
      switch (field) {
        case "event" -> start = json.getText().equals("START");
        case "experimentTime" -> experimentTime = Bodies.number(json, () -> "experimentTime");
        case "systemTime" -> systemTime = Bodies.number(json, () -> "systemTime");
        default -> {}
      }
      json.skipChildren();
    }
    if (start) {
      if (!(Math.abs(experimentTime) < MAX_SECONDS && Math.abs(systemTime) < MAX_SECONDS)) {
        throw Refused.invalid("A START needs experimentTime and systemTime, in seconds.");
      }
      starts.put(experimentTime, systemTime);
    }
  }
}
