package io.kinestream.models.signal;

import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The stored form of arrays and packets in a stream's state. It is part of the savepoint format.
 */
public final class Binary {
  // Bits of the byte after a packet's values, which the first format wrote as a boolean.
  private static final int HAS_ORIGIN = 1;
  private static final int HAS_UNITS = 2;
  private static final int ORDER_SHIFT = 2;

  private static final VarHandle FLOATS = littleEndian(float[].class);
  private static final VarHandle DOUBLES = littleEndian(double[].class);
  private static final VarHandle LONGS = littleEndian(long[].class);
  private static final VarHandle SHORTS = littleEndian(short[].class);

  /** A checkpoint writes a dozen small arrays for every stream, so their bytes share one buffer. */
  private static final ThreadLocal<byte[]> SCRATCH = ThreadLocal.withInitial(() -> new byte[8192]);

  private Binary() {}

  public static void write(DataOutput out, float[] values) throws IOException {
    byte[] bytes = start(out, values.length * Float.BYTES);
    for (int i = 0; i < values.length; i++) {
      FLOATS.set(bytes, i * Float.BYTES, values[i]);
    }
    out.write(bytes, 0, values.length * Float.BYTES);
  }

  public static void write(DataOutput out, double[] values) throws IOException {
    byte[] bytes = start(out, values.length * Double.BYTES);
    for (int i = 0; i < values.length; i++) {
      DOUBLES.set(bytes, i * Double.BYTES, values[i]);
    }
    out.write(bytes, 0, values.length * Double.BYTES);
  }

  public static void write(DataOutput out, long[] values) throws IOException {
    byte[] bytes = start(out, values.length * Long.BYTES);
    for (int i = 0; i < values.length; i++) {
      LONGS.set(bytes, i * Long.BYTES, values[i]);
    }
    out.write(bytes, 0, values.length * Long.BYTES);
  }

  public static void write(DataOutput out, short[] values) throws IOException {
    byte[] bytes = start(out, values.length * Short.BYTES);
    for (int i = 0; i < values.length; i++) {
      SHORTS.set(bytes, i * Short.BYTES, values[i]);
    }
    out.write(bytes, 0, values.length * Short.BYTES);
  }

  public static void write(DataOutput out, byte[] bytes) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  public static void write(DataOutput out, Packet packet) throws IOException {
    out.writeUTF(packet.stream().subject());
    out.writeUTF(packet.stream().session());
    out.writeLong(packet.timeMicros());
    out.writeDouble(packet.rateHz());
    out.writeInt(packet.channels().size());
    for (String channel : packet.channels()) {
      out.writeUTF(channel);
    }
    out.writeInt(packet.width());
    write(out, packet.values());
    Packet.Origin origin = packet.origin();
    out.writeByte(
        (origin == null ? 0 : HAS_ORIGIN)
            | (packet.units().isEmpty() ? 0 : HAS_UNITS)
            | packet.order().bits() << ORDER_SHIFT);
    if (origin != null) {
      out.writeUTF(origin.topic());
      out.writeInt(origin.partition());
      out.writeLong(origin.offset());
    }
    if (!packet.units().isEmpty()) {
      write(out, packet.units());
    }
  }

  /** Writes in order of key, so that equal maps give equal bytes. */
  public static void write(DataOutput out, Map<String, String> texts) throws IOException {
    out.writeInt(texts.size());
    for (Map.Entry<String, String> text : new TreeMap<>(texts).entrySet()) {
      out.writeUTF(text.getKey());
      out.writeUTF(text.getValue());
    }
  }

  public static Map<String, String> readTexts(DataInput in) throws IOException {
    Map<String, String> texts = new TreeMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      texts.put(in.readUTF(), in.readUTF());
    }
    return Map.copyOf(texts);
  }

  public static float[] readFloats(DataInput in) throws IOException {
    FloatBuffer buffer = read(in).asFloatBuffer();
    float[] values = new float[buffer.remaining()];
    buffer.get(values);
    return values;
  }

  public static double[] readDoubles(DataInput in) throws IOException {
    DoubleBuffer buffer = read(in).asDoubleBuffer();
    double[] values = new double[buffer.remaining()];
    buffer.get(values);
    return values;
  }

  public static long[] readLongs(DataInput in) throws IOException {
    LongBuffer buffer = read(in).asLongBuffer();
    long[] values = new long[buffer.remaining()];
    buffer.get(values);
    return values;
  }

  /** Reads rows' quality bits, which the first version of each stored format kept in bytes. */
  public static short[] readQuality(DataInput in, int version) throws IOException {
    ByteBuffer bytes = read(in);
    short[] quality = new short[bytes.remaining() / (version == 1 ? 1 : Short.BYTES)];
    for (int row = 0; row < quality.length; row++) {
      quality[row] = version == 1 ? bytes.get() : bytes.getShort();
    }
    return quality;
  }

  public static byte[] readBytes(DataInput in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    return bytes;
  }

  public static Packet readPacket(DataInput in) throws IOException {
    StreamId stream = new StreamId(in.readUTF(), in.readUTF());
    long timeMicros = in.readLong();
    double rateHz = in.readDouble();
    List<String> channels = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      channels.add(in.readUTF());
    }
    int width = in.readInt();
    float[] values = readFloats(in);
    int parts = in.readByte();
    Packet.Origin origin =
        (parts & HAS_ORIGIN) != 0
            ? new Packet.Origin(in.readUTF(), in.readInt(), in.readLong())
            : null;
    Map<String, String> units = (parts & HAS_UNITS) != 0 ? readTexts(in) : Map.of();
    return new Packet(
        stream,
        timeMicros,
        rateHz,
        channels,
        width,
        values,
        origin,
        units,
        Packet.Order.ofBits(parts >> ORDER_SHIFT));
  }

  /** Writes an array's length in bytes, and returns room for them. */
  private static byte[] start(DataOutput out, int length) throws IOException {
    out.writeInt(length);
    byte[] scratch = SCRATCH.get();
    return length <= scratch.length ? scratch : new byte[length];
  }

  private static VarHandle littleEndian(Class<?> arrayType) {
    return MethodHandles.byteArrayViewVarHandle(arrayType, ByteOrder.LITTLE_ENDIAN);
  }

  private static ByteBuffer read(DataInput in) throws IOException {
    return ByteBuffer.wrap(readBytes(in)).order(ByteOrder.LITTLE_ENDIAN);
  }
}
