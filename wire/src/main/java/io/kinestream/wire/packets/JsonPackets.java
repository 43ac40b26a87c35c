package io.kinestream.wire.packets;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.kinestream.models.Packet;
import io.kinestream.models.Packet.Origin;
import io.kinestream.models.Reason;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads JSON packets, token by token into one array. An instance is for one thread. */
final class JsonPackets {
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(PacketLimits.MAX_NESTING)
                  .maxNameLength(PacketLimits.MAX_NAME_CHARS)
                  .maxNumberLength(100)
                  .build())
          .build();

  private final JsonSamples plain = new JsonSamples();
  private float[] values = new float[1024];
  private int count;
  private int width;
  private List<String> lastChannels = List.of();
  private byte[] lastChannelsText = {'[', ']'};

  Packet decode(byte[] bytes, @Nullable Origin origin) throws BadPacket {
    boolean marked =
        bytes.length >= 3
            && bytes[0] == (byte) 0xEF
            && bytes[1] == (byte) 0xBB
            && bytes[2] == (byte) 0xBF;
    int start = marked ? 3 : 0;
    try (JsonParser json = JSON.createParser(bytes, start, bytes.length - start)) {
      return read(json, bytes, start, origin);
    } catch (StreamConstraintsException e) {
      throw BadPacket.pastLimit(
          "The JSON is past a limit: "
              + PacketLimits.MAX_NESTING
              + " levels of nesting, "
              + PacketLimits.MAX_NAME_CHARS
              + " bytes in a field's name or 100 digits in a number.");
    } catch (JsonProcessingException e) {
      String place = e.getLocation() == null ? "" : " at byte " + e.getLocation().getByteOffset();
      throw new BadPacket(
          Reason.MALFORMED, "The record is not JSON" + place + ": " + e.getOriginalMessage());
    } catch (IOException e) {
      throw new BadPacket(Reason.MALFORMED, "The record is not JSON: " + e.getMessage());
    }
  }

  private Packet read(JsonParser json, byte[] bytes, int start, @Nullable Origin origin)
      throws IOException, BadPacket {
    if (json.nextToken() != JsonToken.START_OBJECT) {
      throw new BadPacket(Reason.MALFORMED, "The record is not a JSON object.");
    }
    String subject = "";
    String session = "";
    Long timeMicros = null;
    Double rateHz = null;
    List<String> channels = List.of();
    Map<String, String> units = Map.of();
    boolean first = false;
    // Set only if the samples end the packet, which has then been read to its end.
    float[] direct = null;
    count = 0;
    for (String field = json.nextFieldName();
        field != null;
        field = direct != null ? null : json.nextFieldName()) {
      if (json.nextToken() == JsonToken.VALUE_NULL) {
        continue;
      }
      switch (field) {
        case "subject" -> subject = readName(json, field);
        case "session" -> session = readName(json, field);
        case "time_us" -> timeMicros = readTime(json);
        case "rate_hz" -> rateHz = readNumber(json, field);
        case "channels" -> channels = readChannels(json, bytes, start);
        case "units" -> units = readUnits(json);
        case "first" -> first = json.skipChildren().hasToken(JsonToken.VALUE_TRUE);
        case "samples" -> {
          direct =
              json.hasToken(JsonToken.START_ARRAY)
                  ? plain.readLastField(bytes, offset(json, start) - 1)
                  : null;
          if (direct != null) {
            width = plain.width();
          } else {
            readSamples(json);
          }
        }
        default -> json.skipChildren();
      }
    }
    if (direct == null && json.nextToken() != null) {
      throw new BadPacket(Reason.MALFORMED, "More follows the packet. A record holds one packet.");
    }
    StreamId stream = PacketLimits.stream(subject, session);
    if (timeMicros == null) {
      throw BadPacket.missing("time_us");
    }
    if (rateHz == null) {
      throw BadPacket.missing("rate_hz");
    }
    if (direct == null && count == 0) {
      throw BadPacket.missing("samples");
    }
    if (!channels.isEmpty() && channels.size() != width) {
      throw BadPacket.ragged(
          channels.size() + " channels are named, but a sample has " + width + " values.");
    }
    return new Packet(
        stream,
        timeMicros,
        PacketLimits.rate(rateHz),
        channels,
        width,
        direct != null ? direct : Arrays.copyOf(values, count),
        origin,
        units,
        new Packet.Order(first, false));
  }

  /** Devices that number their wearers often send the number bare. */
  private static String readName(JsonParser json, String field) throws IOException, BadPacket {
    if (!json.hasToken(JsonToken.VALUE_STRING) && !json.hasToken(JsonToken.VALUE_NUMBER_INT)) {
      throw BadPacket.invalid(field + " must be text.");
    }
    return json.getText();
  }

  private static long readTime(JsonParser json) throws IOException, BadPacket {
    if (json.hasToken(JsonToken.VALUE_NUMBER_INT)
        && json.getNumberType() != JsonParser.NumberType.BIG_INTEGER) {
      return json.getLongValue();
    }
    return Math.round(readNumber(json, "time_us"));
  }

  private static double readNumber(JsonParser json, String field) throws IOException, BadPacket {
    if (!json.currentToken().isNumeric() || Double.isNaN(json.getDoubleValue())) {
      throw BadPacket.invalid(field + " must be a number.");
    }
    return json.getDoubleValue();
  }

  /** The offset after the bracket that the parser has just read. */
  private static int offset(JsonParser json, int start) {
    return start + (int) json.currentLocation().getByteOffset();
  }

  /** A fleet repeats its names, so the same bytes as in the last packet are not decoded again. */
  private List<String> readChannels(JsonParser json, byte[] bytes, int start)
      throws IOException, BadPacket {
    boolean isArray = json.hasToken(JsonToken.START_ARRAY);
    int from = offset(json, start) - 1;
    int to = Math.min(bytes.length, from + lastChannelsText.length);
    if (isArray && Arrays.equals(lastChannelsText, 0, lastChannelsText.length, bytes, from, to)) {
      json.skipChildren();
      return lastChannels;
    }
    List<String> names = new ArrayList<>(lastChannels.size());
    while (isArray && json.nextToken() == JsonToken.VALUE_STRING) {
      names.add(json.getText());
      PacketLimits.requireWidth(names.size());
    }
    if (!json.hasToken(JsonToken.END_ARRAY)) {
      throw BadPacket.invalid("channels must be an array of names.");
    }
    if (!names.equals(lastChannels)) {
      lastChannels = PacketLimits.channels(names);
    }
    lastChannelsText = Arrays.copyOfRange(bytes, from, offset(json, start));
    return lastChannels;
  }

  private static Map<String, String> readUnits(JsonParser json) throws IOException {
    if (!json.hasToken(JsonToken.START_OBJECT)) {
      json.skipChildren();
      return Units.MALFORMED;
    }
    Map<String, String> units = new HashMap<>();
    boolean malformed = false;
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      if (json.nextToken() == JsonToken.VALUE_STRING
          && PacketLimits.admitsUnit(units.size(), name, json.getText())) {
        units.put(name, json.getText());
      } else if (!json.hasToken(JsonToken.VALUE_NULL)) {
        json.skipChildren();
        malformed = true;
      }
    }
    return malformed ? Units.MALFORMED : units;
  }

  private void readSamples(JsonParser json) throws IOException, BadPacket {
    count = 0;
    int rows = 0;
    boolean isArray = json.hasToken(JsonToken.START_ARRAY);
    while (isArray && json.nextToken() == JsonToken.START_ARRAY) {
      PacketLimits.requireRows(++rows);
      int length = readRow(json, rows);
      if (rows == 1) {
        width = length;
      } else if (length != width) {
        throw BadPacket.ragged(
            "Sample " + rows + " has " + length + " values, but the first has " + width + ".");
      }
    }
    if (!json.hasToken(JsonToken.END_ARRAY)) {
      throw BadPacket.invalid("samples must be an array of arrays, one for each sample.");
    }
  }

  private int readRow(JsonParser json, int row) throws IOException, BadPacket {
    if (values.length < count + PacketLimits.MAX_CHANNELS) {
      values = Arrays.copyOf(values, 2 * values.length);
    }
    int length = 0;
    for (JsonToken token = json.nextToken();
        token != JsonToken.END_ARRAY;
        token = json.nextToken()) {
      PacketLimits.requireWidth(++length);
      if (token == JsonToken.VALUE_NUMBER_FLOAT || token == JsonToken.VALUE_NUMBER_INT) {
        values[count++] = json.getFloatValue();
      } else if (token == JsonToken.VALUE_NULL) {
        values[count++] = Float.NaN;
      } else {
        throw BadPacket.invalid(
            "Value " + length + " of sample " + row + " is neither a number nor null.");
      }
    }
    return length;
  }
}
