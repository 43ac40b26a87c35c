package io.kinestream.wire.packets;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import io.kinestream.models.Packet;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.TreeMap;

/** Writes packets as JSON, with the samples last, where {@link JsonPackets} reads them fastest. */
final class JsonPacketWriter {
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER).build();

  private JsonPacketWriter() {}

  static byte[] encode(Packet packet) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(256 + 12 * packet.values().length);
    try (JsonGenerator json = JSON.createGenerator(bytes)) {
      json.writeStartObject();
      json.writeStringField("subject", packet.stream().subject());
      if (!packet.stream().session().isEmpty()) {
        json.writeStringField("session", packet.stream().session());
      }
      json.writeNumberField("time_us", packet.timeMicros());
      json.writeNumberField("rate_hz", packet.rateHz());
      if (packet.order().first()) {
        json.writeBooleanField("first", true);
      }
      if (!packet.channels().isEmpty()) {
        json.writeFieldName("channels");
        json.writeArray(packet.channels().toArray(String[]::new), 0, packet.width());
      }
      if (!packet.units().isEmpty()) {
        json.writeObjectFieldStart("units");
        for (Map.Entry<String, String> unit : new TreeMap<>(packet.units()).entrySet()) {
          json.writeStringField(unit.getKey(), unit.getValue());
        }
        json.writeEndObject();
      }
      json.writeArrayFieldStart("samples");
      for (int from = 0; from < packet.values().length; from += packet.width()) {
        json.writeStartArray();
        for (int at = from; at < from + packet.width(); at++) {
          write(json, packet.values()[at]);
        }
        json.writeEndArray();
      }
      json.writeEndArray();
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static void write(JsonGenerator json, float value) throws IOException {
    if (Float.compare(value, (short) value) == 0) {
      json.writeNumber((short) value);
    } else if (Float.isFinite(value)) {
      json.writeNumber(value);
    } else {
      json.writeNull();
    }
  }
}
