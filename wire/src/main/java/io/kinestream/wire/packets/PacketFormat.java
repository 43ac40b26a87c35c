package io.kinestream.wire.packets;

import io.kinestream.models.Packet;
import java.util.Locale;

/** How a packet is written in a Kafka record. */
public enum PacketFormat {
  JSON("application/json"),
  PROTOBUF("application/x-protobuf");

  /** The record header that names the format. */
  public static final String HEADER = "content-type";

  private final String contentType;

  PacketFormat(String contentType) {
    this.contentType = contentType;
  }

  public String contentType() {
    return contentType;
  }

  /** The packet's bytes. JSON writes every value that is not finite as missing. */
  public byte[] encode(Packet packet) {
    return this == JSON ? JsonPacketWriter.encode(packet) : ProtobufPackets.encode(packet);
  }

  /** The format that a content type names, or this one if it names neither. */
  public PacketFormat unlessNamed(String type) {
    String lower = type.toLowerCase(Locale.ROOT);
    if (lower.contains("json")) {
      return JSON;
    }
    return lower.contains("proto") ? PROTOBUF : this;
  }
}
