package io.kinestream.models.signal;

import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * The stored form of arrays and packets in a stream's state. It is part of the savepoint format.
 */
public final class Binary {
  private Binary() {}

  public static void write(DataOutput out, float[] values) throws IOException {
    byte[] bytes = new byte[values.length * Float.BYTES];
    view(bytes).asFloatBuffer().put(values);
    write(out, bytes);
  }

  public static void write(DataOutput out, double[] values) throws IOException {
    byte[] bytes = new byte[values.length * Double.BYTES];
    view(bytes).asDoubleBuffer().put(values);
    write(out, bytes);
  }

  public static void write(DataOutput out, long[] values) throws IOException {
    byte[] bytes = new byte[values.length * Long.BYTES];
    view(bytes).asLongBuffer().put(values);
    write(out, bytes);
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
    out.writeBoolean(origin != null);
    if (origin != null) {
      out.writeUTF(origin.topic());
      out.writeInt(origin.partition());
      out.writeLong(origin.offset());
    }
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
    Packet.Origin origin =
        in.readBoolean() ? new Packet.Origin(in.readUTF(), in.readInt(), in.readLong()) : null;
    return new Packet(stream, timeMicros, rateHz, channels, width, values, origin);
  }

  private static ByteBuffer view(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static ByteBuffer read(DataInput in) throws IOException {
    return view(readBytes(in));
  }
}
