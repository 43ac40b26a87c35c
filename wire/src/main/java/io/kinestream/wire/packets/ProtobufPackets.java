package io.kinestream.wire.packets;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import io.kinestream.models.Packet;
import io.kinestream.models.Packet.Origin;
import io.kinestream.models.Reason;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.Units;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Packets as the message in packet.proto. It reads the fields itself, because generated code would
 * copy the floats one by one and decode the same channel names in every packet. An instance is for
 * one thread.
 */
final class ProtobufPackets {
  private static final int SUBJECT = 1 << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int SESSION = 2 << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int TIME = 3 << 3 | WireFormat.WIRETYPE_VARINT;
  private static final int RATE = 4 << 3 | WireFormat.WIRETYPE_FIXED64;
  private static final int CHANNEL = 5 << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int SAMPLES = 6 << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int UNPACKED_SAMPLE = 6 << 3 | WireFormat.WIRETYPE_FIXED32;
  private static final int UNIT = 7 << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int FIRST = 8 << 3 | WireFormat.WIRETYPE_VARINT;
  private static final int MAP_KEY = 1 << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int MAP_VALUE = 2 << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int REMEMBERED_RUNS = 8;
  private static final float[] NO_VALUES = {};

  /** Channel fields that followed one another, and their bytes after the first tag. */
  private record Run(byte[] bytes, List<String> names) {}

  private final int modelWidth;
  private final ArrayDeque<Run> runs = new ArrayDeque<>();
  private float[] values = NO_VALUES;
  private int count;

  /** A packet that names no channels is cut into samples of the model's width. */
  ProtobufPackets(int modelWidth) {
    this.modelWidth = modelWidth;
  }

  static byte[] encode(Packet packet) {
    int valueBytes = packet.values().length * Float.BYTES;
    ByteArrayOutputStream head = new ByteArrayOutputStream(512);
    try {
      CodedOutputStream out = CodedOutputStream.newInstance(head, 512);
      out.writeString(SUBJECT >> 3, packet.stream().subject());
      if (!packet.stream().session().isEmpty()) {
        out.writeString(SESSION >> 3, packet.stream().session());
      }
      if (packet.timeMicros() != 0) {
        out.writeInt64(TIME >> 3, packet.timeMicros());
      }
      out.writeDouble(RATE >> 3, packet.rateHz());
      for (String channel : packet.channels()) {
        out.writeString(CHANNEL >> 3, channel);
      }
      for (Map.Entry<String, String> unit : new TreeMap<>(packet.units()).entrySet()) {
        out.writeUInt32NoTag(UNIT);
        out.writeUInt32NoTag(
            CodedOutputStream.computeStringSize(MAP_KEY >> 3, unit.getKey())
                + CodedOutputStream.computeStringSize(MAP_VALUE >> 3, unit.getValue()));
        out.writeString(MAP_KEY >> 3, unit.getKey());
        out.writeString(MAP_VALUE >> 3, unit.getValue());
      }
      if (packet.order().first()) {
        out.writeBool(FIRST >> 3, true);
      }
      out.writeUInt32NoTag(SAMPLES);
      out.writeUInt32NoTag(valueBytes);
      out.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    byte[] bytes = Arrays.copyOf(head.toByteArray(), head.size() + valueBytes);
    floats(bytes, head.size(), valueBytes).put(packet.values());
    return bytes;
  }

  Packet decode(byte[] bytes, @Nullable Origin origin) throws BadPacket {
    try {
      return read(bytes, origin);
    } catch (IOException e) {
      throw new BadPacket(
          Reason.MALFORMED, "The record is not a Protobuf packet: " + e.getMessage());
    }
  }

  private Packet read(byte[] bytes, @Nullable Origin origin) throws IOException, BadPacket {
    CodedInputStream in = CodedInputStream.newInstance(bytes);
    in.setRecursionLimit(PacketLimits.MAX_NESTING);
    String subject = "";
    String session = "";
    long timeMicros = 0;
    double rateHz = 0;
    List<String> channels = List.of();
    Map<String, String> units = new HashMap<>();
    boolean malformedUnits = false;
    boolean first = false;
    values = NO_VALUES;
    count = 0;
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      switch (tag) {
        case SUBJECT -> subject = in.readStringRequireUtf8();
        case SESSION -> session = in.readStringRequireUtf8();
        case TIME -> timeMicros = in.readInt64();
        case RATE -> rateHz = in.readDouble();
        case CHANNEL -> channels = join(channels, readRun(in, bytes));
        case UNIT -> malformedUnits |= !readUnit(in.readByteArray(), units);
        case FIRST -> first = in.readBool();
        case SAMPLES -> readPacked(in, bytes);
        case UNPACKED_SAMPLE -> {
          reserve(1);
          values[count++] = in.readFloat();
        }
        default -> {
          if (!in.skipField(tag)) {
            throw new IOException("a group ends that never began.");
          }
        }
      }
    }
    StreamId stream = PacketLimits.stream(subject, session);
    if (rateHz == 0) {
      throw BadPacket.missing("rate_hz");
    }
    if (count == 0) {
      throw BadPacket.missing("samples");
    }
    int width = channels.isEmpty() ? modelWidth : channels.size();
    if (count % width != 0) {
      throw BadPacket.ragged(count + " values do not make samples of " + width + " channels.");
    }
    PacketLimits.requireRows(count / width);
    float[] all = count == values.length ? values : Arrays.copyOf(values, count);
    return new Packet(
        stream,
        timeMicros,
        PacketLimits.rate(rateHz),
        channels,
        width,
        all,
        origin,
        malformedUnits ? Units.MALFORMED : units,
        new Packet.Order(first, false));
  }

  /** Adds one entry of the map of units, and tells whether the bytes were one. */
  private static boolean readUnit(byte[] entry, Map<String, String> units) {
    CodedInputStream in = CodedInputStream.newInstance(entry);
    String name = "";
    String unit = "";
    try {
      for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
        switch (tag) {
          case MAP_KEY -> name = in.readStringRequireUtf8();
          case MAP_VALUE -> unit = in.readStringRequireUtf8();
          default -> {
            return false;
          }
        }
      }
    } catch (IOException e) {
      return false;
    }
    boolean admitted = PacketLimits.admitsUnit(units.size(), name, unit);
    if (admitted) {
      units.put(name, unit);
    }
    return admitted;
  }

  private List<String> readRun(CodedInputStream in, byte[] bytes) throws IOException, BadPacket {
    int from = in.getTotalBytesRead();
    for (Run run : runs) {
      int to = from + run.bytes.length;
      if (to <= bytes.length
          && !isChannelAt(bytes, to)
          && Arrays.equals(run.bytes, 0, run.bytes.length, bytes, from, to)) {
        in.skipRawBytes(run.bytes.length);
        return run.names;
      }
    }
    List<String> names = new ArrayList<>();
    names.add(in.readStringRequireUtf8());
    while (isChannelAt(bytes, in.getTotalBytesRead())) {
      in.skipRawBytes(1);
      names.add(in.readStringRequireUtf8());
      PacketLimits.requireWidth(names.size());
    }
    Run run =
        new Run(
            Arrays.copyOfRange(bytes, from, in.getTotalBytesRead()), PacketLimits.channels(names));
    if (runs.size() == REMEMBERED_RUNS) {
      runs.removeLast();
    }
    runs.addFirst(run);
    return run.names;
  }

  private static boolean isChannelAt(byte[] bytes, int position) {
    return position < bytes.length && bytes[position] == CHANNEL;
  }

  private static List<String> join(List<String> earlier, List<String> more) throws BadPacket {
    if (earlier.isEmpty()) {
      return more;
    }
    PacketLimits.requireWidth(earlier.size() + more.size());
    return PacketLimits.channels(Stream.concat(earlier.stream(), more.stream()).toList());
  }

  private void readPacked(CodedInputStream in, byte[] bytes) throws IOException {
    int length = in.readRawVarint32();
    int from = in.getTotalBytesRead();
    in.skipRawBytes(length);
    if (length % Float.BYTES != 0) {
      throw new IOException("samples holds " + length + " bytes, which are not whole floats.");
    }
    int more = length / Float.BYTES;
    reserve(more);
    floats(bytes, from, length).get(values, count, more);
    count += more;
  }

  private void reserve(int more) {
    if (count + more > values.length) {
      values = Arrays.copyOf(values, Math.max(count + more, 2 * count));
    }
  }

  private static FloatBuffer floats(byte[] bytes, int from, int length) {
    return ByteBuffer.wrap(bytes, from, length).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
  }
}
