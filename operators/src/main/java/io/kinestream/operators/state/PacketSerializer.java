package io.kinestream.operators.state;

import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.Binary;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.types.StringValue;
import org.jspecify.annotations.Nullable;

/**
 * Serializes packets for the shuffle. A fleet repeats a few lists of channel names and one topic,
 * so both directions remember the last of them instead of coding every name again. Version 2 adds
 * stated units to the end of the names, and the stated order to the byte that tells of an origin,
 * so the bytes of version 1 read as a packet that states neither.
 */
public final class PacketSerializer extends VersionedSerializer<Packet> {
  private static final long serialVersionUID = 1L;
  private static final int REMEMBERED = 8;

  /** The names in a packet, and their stored form. The topic is empty without an origin. */
  private record Names(
      List<String> channels, String topic, Map<String, String> units, byte[] bytes) {}

  private transient @Nullable ArrayDeque<Names> recent;
  private transient @Nullable ByteBuffer scratch;

  public PacketSerializer() {
    super(Packet.class, 2);
  }

  @Override
  public void serialize(Packet packet, DataOutputView out) throws IOException {
    Packet.Origin origin = packet.origin();
    byte[] names = encode(packet.channels(), origin == null ? "" : origin.topic(), packet.units());
    float[] values = packet.values();
    StreamIdSerializer.write(packet.stream(), out);
    out.writeLong(packet.timeMicros());
    out.writeDouble(packet.rateHz());
    out.writeInt(packet.width());
    out.writeInt(names.length);
    out.write(names);
    out.writeInt(values.length);
    ByteBuffer bytes = scratch(values.length * Float.BYTES);
    bytes.asFloatBuffer().put(values);
    out.write(bytes.array(), bytes.arrayOffset(), values.length * Float.BYTES);
    // The lowest bit is where version 1 wrote a boolean.
    out.writeByte((origin == null ? 0 : 1) | packet.order().bits() << 1);
    if (origin != null) {
      out.writeInt(origin.partition());
      out.writeLong(origin.offset());
    }
  }

  @Override
  public Packet deserialize(DataInputView in) throws IOException {
    StreamId stream = StreamIdSerializer.read(in);
    long timeMicros = in.readLong();
    double rateHz = in.readDouble();
    int width = in.readInt();
    int length = in.readInt();
    Names names = decode(fill(in, length).array(), length);
    float[] values = new float[in.readInt()];
    fill(in, values.length * Float.BYTES).asFloatBuffer().get(values);
    int flags = in.readByte();
    Packet.Origin origin =
        (flags & 1) != 0 ? new Packet.Origin(names.topic, in.readInt(), in.readLong()) : null;
    return new Packet(
        stream,
        timeMicros,
        rateHz,
        names.channels,
        width,
        values,
        origin,
        names.units,
        Packet.Order.ofBits(flags >> 1));
  }

  private byte[] encode(List<String> channels, String topic, Map<String, String> units)
      throws IOException {
    for (Names names : recent()) {
      if (names.topic.equals(topic)
          && names.channels.equals(channels)
          && names.units.equals(units)) {
        return names.bytes;
      }
    }
    DataOutputSerializer out = new DataOutputSerializer(256);
    out.writeInt(channels.size());
    for (String channel : channels) {
      StringValue.writeString(channel, out);
    }
    StringValue.writeString(topic, out);
    if (!units.isEmpty()) {
      Binary.write(out, units);
    }
    return remember(new Names(channels, topic, units, out.getCopyOfBuffer())).bytes;
  }

  private Names decode(byte[] bytes, int length) throws IOException {
    for (Names names : recent()) {
      if (Arrays.equals(names.bytes, 0, names.bytes.length, bytes, 0, length)) {
        return names;
      }
    }
    DataInputDeserializer in = new DataInputDeserializer(bytes, 0, length);
    List<String> channels = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      channels.add(StringValue.readString(in));
    }
    String topic = StringValue.readString(in);
    Map<String, String> units = in.available() > 0 ? Binary.readTexts(in) : Map.of();
    return remember(new Names(List.copyOf(channels), topic, units, Arrays.copyOf(bytes, length)));
  }

  private Names remember(Names names) {
    if (recent().size() == REMEMBERED) {
      recent().removeLast();
    }
    recent().addFirst(names);
    return names;
  }

  private ArrayDeque<Names> recent() {
    if (recent == null) {
      recent = new ArrayDeque<>();
    }
    return recent;
  }

  private ByteBuffer fill(DataInputView in, int length) throws IOException {
    ByteBuffer bytes = scratch(length);
    in.readFully(bytes.array(), bytes.arrayOffset(), length);
    return bytes;
  }

  private ByteBuffer scratch(int length) {
    if (scratch == null || scratch.capacity() < length) {
      scratch = ByteBuffer.wrap(new byte[length]).order(ByteOrder.LITTLE_ENDIAN);
    }
    return scratch;
  }
}
