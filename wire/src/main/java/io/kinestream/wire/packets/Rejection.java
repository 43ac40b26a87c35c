package io.kinestream.wire.packets;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.Packet.Origin;
import io.kinestream.models.Reason;
import io.kinestream.models.Refusal;
import java.io.IOException;
import java.util.Arrays;
import java.util.Base64;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A record that was not used, as it appears in the rejected topic.
 *
 * @param detail a sentence for people
 * @param subject the packet's subject, or else the record's key, or else empty
 * @param origin the record's place; an empty topic and -1 if it did not come from Kafka
 * @param payload the record's value, cut to {@link #MAX_PAYLOAD_BYTES}; null for a tombstone
 * @param payloadBytes the length of the whole value
 */
public record Rejection(
    Reason cause,
    String detail,
    String subject,
    Origin origin,
    byte @Nullable [] payload,
    int payloadBytes)
    implements Arrival {
  /** Keeps a rejection below the broker's usual limit, even if every byte needs escaping. */
  public static final int MAX_PAYLOAD_BYTES = 128 << 10;

  /** The origin of what did not come from one record of Kafka. */
  public static final Origin NOWHERE = new Origin("", -1, -1);

  private static final int MAX_DETAIL_CHARS = 1000;

  private static final ObjectMapper JSON = new ObjectMapper();

  public Rejection(
      Reason cause,
      String detail,
      String subject,
      Origin origin,
      byte @Nullable [] payload,
      int payloadBytes) {
    this.cause = cause;
    this.detail = detail.substring(0, Math.min(detail.length(), MAX_DETAIL_CHARS));
    this.subject = subject;
    this.origin = origin;
    this.payload =
        payload == null || payload.length <= MAX_PAYLOAD_BYTES
            ? payload
            : Arrays.copyOf(payload, MAX_PAYLOAD_BYTES);
    this.payloadBytes = payloadBytes;
  }

  /**
   * A packet that its stream refused. Its record is gone by then, so the payload is the packet as
   * JSON.
   */
  public static Rejection of(Refusal refusal) {
    Packet packet = refusal.packet();
    byte[] json = JsonPacketWriter.encode(packet);
    return new Rejection(
        refusal.cause(),
        refusal.detail(),
        packet.stream().subject(),
        Objects.requireNonNullElse(packet.origin(), NOWHERE),
        json,
        json.length);
  }

  /**
   * Reads a record of the rejected topic.
   *
   * @throws InputException if the bytes are not one
   */
  public static Rejection fromJson(byte[] bytes) {
    try {
      JsonNode json = JSON.readTree(bytes);
      String text = json.path("payload").textValue();
      boolean base64 = json.path("payload_encoding").asText().equals("base64");
      return new Rejection(
          Reason.of(json.required("reason").asText()),
          json.path("detail").asText(),
          json.path("subject").asText(),
          new Origin(
              json.path("topic").asText(),
              json.path("partition").asInt(),
              json.path("offset").asLong()),
          text == null ? null : base64 ? Base64.getDecoder().decode(text) : text.getBytes(UTF_8),
          json.path("payload_bytes").asInt());
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException("The record is not a rejection.", e);
    }
  }

  /** The cause's fixed word, such as {@code malformed}. */
  public String reason() {
    return cause.word();
  }

  /** A flat JSON object. The payload is text if it is UTF-8, and Base64 otherwise. */
  public byte[] toJson() {
    String text = payload == null ? null : new String(payload, UTF_8);
    boolean isText = text == null || Arrays.equals(text.getBytes(UTF_8), payload);
    return JSON.createObjectNode()
        .put("reason", reason())
        .put("detail", detail)
        .put("subject", subject)
        .put("topic", origin.topic())
        .put("partition", origin.partition())
        .put("offset", origin.offset())
        .put("payload", isText ? text : Base64.getEncoder().encodeToString(payload))
        .put("payload_encoding", isText ? "utf-8" : "base64")
        .put("payload_bytes", payloadBytes)
        .toString()
        .getBytes(UTF_8);
  }
}
