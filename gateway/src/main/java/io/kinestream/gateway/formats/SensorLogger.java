package io.kinestream.gateway.formats;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One push message of the Sensor Logger app, from Android or iOS. */
public final class SensorLogger {
  /** The status whose text the app shows to its user. */
  public static final int ADVICE_STATUS = 499;

  private static final String TOTAL = "totalacceleration";
  private static final String LINEAR = "accelerometer";
  private static final String GRAVITY = "gravity";
  private static final String RAW = "accelerometeruncalibrated";
  private static final String GYROSCOPE = "gyroscope";
  private static final String RAW_GYROSCOPE = "gyroscopeuncalibrated";
  private static final Set<String> MOTION =
      Set.of(TOTAL, LINEAR, GRAVITY, RAW, GYROSCOPE, RAW_GYROSCOPE);
  private static final double MIN_RATE_HZ = 15;

  private final Map<String, AxisSeries> sensors = new HashMap<>();
  private String deviceId = "";
  private String sessionId = "";
  private boolean first;
  private boolean test;
  private boolean android;
  private int items = -1;

  private SensorLogger() {}

  /** Whether a JSON body is a message of this app, rather than packets. */
  public static boolean isMessage(byte[] body) {
    return Bodies.parse(
        body,
        json -> {
          boolean payload = false;
          if (json.nextToken() == JsonToken.START_OBJECT) {
            for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
              if (field.equals("samples")) {
                return false;
              }
              payload |= field.equals("payload");
              json.nextToken();
              json.skipChildren();
            }
          }
          return payload;
        });
  }

  /**
   * Reads an unpacked message.
   *
   * @param subject null for the device's id
   * @param standardised whether the user says that an iPhone sends with Android's signs
   */
  public static Upload read(
      byte[] body, @Nullable String subject, boolean standardised, ServedModel model) {
    SensorLogger message = Bodies.parseObject(body, new SensorLogger()::readFields);
    if (message.items < 0) {
      throw Refused.missing("payload");
    }
    if (message.test || message.items == 0) {
      return Upload.of(List.of(), "");
    }
    StreamId stream =
        new StreamId(
            subject != null
                ? Bodies.name("subject", subject)
                : Bodies.name("deviceId", message.deviceId),
            message.sessionId.isEmpty() ? "" : Bodies.name("sessionId", message.sessionId));
    AxisSeries rotation = message.sensor(message.has(GYROSCOPE) ? GYROSCOPE : RAW_GYROSCOPE);
    List<Packet> packets =
        PhoneMotion.packets(stream, message.first, message.acceleration(standardised), rotation);
    return Upload.of(
        packets,
        model
            .phoneTrouble()
            .orElse(message.advice(packets, model.needsGyroscope() && rotation.isEmpty())));
  }

  private String advice(List<Packet> packets, boolean gyroscopeMissing) {
    if (packets.isEmpty()) {
      return "Turn on "
          + (has(LINEAR) ? "Gravity" : has(GRAVITY) ? "Accelerometer" : "Accelerometer and Gravity")
          + " in the list of sensors, and record again. No activity can be recognised until then.";
    }
    if (gyroscopeMissing) {
      return "Turn on Gyroscope in the list of sensors, and record again. The model needs it.";
    }
    return packets.get(0).rateHz() < MIN_RATE_HZ
        ? "Raise the sampling rate to 50 Hz or more, and record again. At this rate the activities will be wrong."
        : "";
  }

  /** Acceleration with gravity in it, in m/s² and with Android's signs. */
  private List<AxisSeries.Point> acceleration(boolean standardised) {
    if (has(TOTAL)) {
      return sensor(TOTAL).points();
    }
    // Only an iPhone that is not standardised sends the raw sensor in g.
    List<AxisSeries.Point> raw = sensor(RAW).points();
    boolean rawInG =
        raw.stream()
                .mapToDouble(AxisSeries.Point::norm)
                .filter(Double::isFinite)
                .average()
                .orElse(0)
            < 4;
    boolean reversed = !android && !standardised && rawInG;
    if (has(LINEAR) && has(GRAVITY)) {
      AxisSeries gravity = sensor(GRAVITY);
      return sensor(LINEAR).points().stream()
          .map(point -> point.plus(gravity.at(point.timeMicros())).times(reversed ? -1 : 1))
          .toList();
    }
    return raw.stream().map(point -> point.times(reversed ? -PhoneMotion.GRAVITY : 1)).toList();
  }

  private AxisSeries sensor(String name) {
    return sensors.computeIfAbsent(name, unused -> new AxisSeries());
  }

  private boolean has(String name) {
    return !sensor(name).isEmpty();
  }

  private SensorLogger readFields(JsonParser json) throws IOException {
    for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
      if (json.nextToken() == JsonToken.VALUE_NULL) {
        continue;
      }
      switch (field) {
        case "deviceId" -> deviceId = text(json, field);
        case "sessionId" -> sessionId = text(json, field);
        case "messageId" -> first = text(json, field).equals("0");
        case "payload" -> readPayload(json);
        default -> json.skipChildren();
      }
    }
    return this;
  }

  private static String text(JsonParser json, String field) throws IOException {
    if (!json.currentToken().isScalarValue()) {
      throw Refused.invalid(field + " must be text or a number.");
    }
    return json.getText();
  }

  private void readPayload(JsonParser json) throws IOException {
    boolean array = json.hasToken(JsonToken.START_ARRAY);
    for (items = 0; array && json.nextToken() == JsonToken.START_OBJECT; items++) {
      readItem(json);
    }
    if (!json.hasToken(JsonToken.END_ARRAY)) {
      throw Refused.invalid("payload must be an array of objects.");
    }
  }

  /** The name may come last, so nothing is judged until the item has ended. */
  private void readItem(JsonParser json) throws IOException {
    String name = "";
    Long timeNanos = null;
    double[] axes = null;
    for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
      JsonToken token = json.nextToken();
      switch (field) {
        case "name" -> name = token.isScalarValue() ? json.getText() : "";
        case "time" -> timeNanos = readTime(json);
        case "values" -> axes = readAxes(json);
        default -> android |= field.equals("accuracy");
      }
      json.skipChildren();
    }
    test |= items == 0 && name.equals("test");
    if (MOTION.contains(name)) {
      if (timeNanos == null) {
        throw Refused.invalid("payload[" + items + "].time must be a number of nanoseconds.");
      }
      if (axes == null) {
        throw Refused.invalid("payload[" + items + "].values must have the numbers x, y and z.");
      }
      sensor(name)
          .add(new AxisSeries.Point(Math.floorDiv(timeNanos, 1000), axes[0], axes[1], axes[2]));
    }
  }

  /** A double would round a time of 19 digits, so a whole number is read as one. */
  private static @Nullable Long readTime(JsonParser json) throws IOException {
    if (json.hasToken(JsonToken.VALUE_NUMBER_INT)
        && json.getNumberType() != JsonParser.NumberType.BIG_INTEGER) {
      return json.getLongValue();
    }
    return json.hasToken(JsonToken.VALUE_NUMBER_FLOAT) && Math.abs(json.getDoubleValue()) < 9e18
        ? Long.valueOf((long) json.getDoubleValue())
        : null;
  }

  /** The x, y and z of an object, or null unless each is a number or null. */
  private static double @Nullable [] readAxes(JsonParser json) throws IOException {
    if (!json.hasToken(JsonToken.START_OBJECT)) {
      return null;
    }
    double[] axes = new double[3];
    int found = 0;
    for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
      JsonToken token = json.nextToken();
      int axis = field.length() == 1 ? "xyz".indexOf(field) : -1;
      if (axis >= 0 && (token.isNumeric() || token == JsonToken.VALUE_NULL)) {
        axes[axis] = token.isNumeric() ? json.getDoubleValue() : Double.NaN;
        found |= 1 << axis;
      }
      json.skipChildren();
    }
    return found == 0b111 ? axes : null;
  }
}
