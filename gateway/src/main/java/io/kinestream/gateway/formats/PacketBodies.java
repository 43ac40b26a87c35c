package io.kinestream.gateway.formats;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.kinestream.models.Packet;
import io.kinestream.wire.packets.Arrival;
import io.kinestream.wire.packets.PacketFormat;
import io.kinestream.wire.packets.PacketLimits;
import io.kinestream.wire.packets.PacketReader;
import io.kinestream.wire.packets.Rejection;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Our own packets: one JSON object, an array of them, JSON Lines, or one Protobuf message. Each is
 * checked by the job's own reader, and goes to Kafka as that understood it.
 */
public final class PacketBodies {
  private final ServedModel model;

  public PacketBodies(ServedModel model) {
    this.model = model;
  }

  /**
   * Reads an unpacked body, all of it or nothing.
   *
   * @param contentType as the sender gave it, or empty
   */
  public Upload read(byte[] body, String contentType) {
    PacketFormat format = formatOf(body, contentType);
    List<byte[]> parts =
        format == PacketFormat.PROTOBUF
            ? List.of(body)
            : Bodies.parse(body, json -> split(json, body));
    PacketReader reader = new PacketReader(Math.max(1, model.channels().size()));
    List<Upload.Encoded> packets = new ArrayList<>(parts.size());
    for (byte[] part : parts) {
      String place = parts.size() == 1 ? "" : "Packet " + (packets.size() + 1) + ": ";
      Arrival arrival = reader.read(format, null, part, Rejection.NOWHERE);
      if (arrival instanceof Rejection rejection) {
        throw new Refused(rejection.cause(), place + rejection.detail());
      }
      Packet packet = ((Arrival.Accepted) arrival).packet();
      model
          .check(packet)
          .ifPresent(
              refusal -> {
                throw new Refused(refusal.cause(), place + refusal.detail());
              });
      byte[] understood = format.encode(packet);
      // Numbers such as 1e6 grow when they are written again, and a dense packet may then not fit.
      packets.add(
          new Upload.Encoded(
              packet, format, understood.length > PacketLimits.MAX_BYTES ? part : understood));
    }
    return new Upload(packets, "");
  }

  /** The format that a content type names, or else the one that the first bytes show. */
  public static PacketFormat formatOf(byte[] body, String contentType) {
    String type = contentType.toLowerCase(Locale.ROOT);
    if (type.contains("proto") || type.contains("json")) {
      return type.contains("proto") ? PacketFormat.PROTOBUF : PacketFormat.JSON;
    }
    // A Protobuf packet starts with its subject's tag, which is a line feed, and has control bytes
    // among its other tags. JSON has none but white space.
    boolean control =
        IntStream.range(0, Math.min(body.length, 2048))
            .anyMatch(i -> (body[i] > '\r' && body[i] < ' ') || body[i] == 0);
    return control && body[0] == '\n' ? PacketFormat.PROTOBUF : PacketFormat.JSON;
  }

  private static List<byte[]> split(JsonParser json, byte[] body) throws IOException {
    JsonToken token = json.nextToken();
    if (token == null) {
      throw Refused.malformed("The body is empty.");
    }
    boolean array = token == JsonToken.START_ARRAY;
    List<byte[]> parts = new ArrayList<>();
    for (token = array ? json.nextToken() : token;
        token != null && token != JsonToken.END_ARRAY;
        token = json.nextToken()) {
      if (token != JsonToken.START_OBJECT) {
        throw Refused.malformed("Packet " + (parts.size() + 1) + " is not a JSON object.");
      }
      Upload.requireRoom(parts.size());
      int from = (int) json.currentTokenLocation().getByteOffset();
      json.skipChildren();
      parts.add(
          Arrays.copyOfRange(body, from, (int) json.currentTokenLocation().getByteOffset() + 1));
    }
    if (array && json.nextToken() != null) {
      throw Refused.malformed("More follows the array of packets.");
    }
    return parts;
  }
}
