package io.kinestream.datasets.devices;

import io.kinestream.datasets.names.DeviceName;
import io.kinestream.datasets.source.Extensions;
import io.kinestream.datasets.source.Source;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Axivity's .cwa, of the AX3 and the AX6: a header, then blocks of 512 bytes with a checksum each.
 */
public final class Cwa implements DeviceFile {
  public static final DeviceKind KIND =
      new DeviceKind(
          "Axivity",
          Extensions.of("cwa"),
          (source, head) ->
              source.hasExtension("cwa") || starts(head.getBytes(StandardCharsets.ISO_8859_1)),
          Cwa::new);

  private static final int HEADER_BYTES = 1024;
  private static final int HEADER_READ_BYTES = 13;
  private static final byte AX6 = 0x64;
  private static final int BLOCK_BYTES = 512;
  private static final int SAMPLES_AT = 30;
  private static final int SAMPLE_BYTES = 480;

  private final Source source;
  private final boolean hasGyroscope;
  private final byte[] header;

  Cwa(Source source) throws IOException {
    this.source = source;
    try (InputStream in = source.bytes()) {
      header = in.readNBytes(HEADER_READ_BYTES);
    }
    try (Pass pass = new Pass(new FileDamage())) {
      if (!pass.advance()) {
        throw new IOException("it holds no sound block of samples");
      }
      hasGyroscope = pass.axes() > 3;
    }
  }

  private static boolean starts(byte[] head) {
    return head.length >= 4
        && head[0] == 'M'
        && head[1] == 'D'
        && head[2] == (byte) 0xfc
        && head[3] == 3;
  }

  @Override
  public String format() {
    return "Axivity .cwa";
  }

  /** The serial number's upper half is all ones in a device that has none. */
  @Override
  public String device() {
    if (!starts(header)) {
      return hasGyroscope ? "Axivity AX6" : "Axivity";
    }
    ByteBuffer fields = ByteBuffer.wrap(header).order(ByteOrder.LITTLE_ENDIAN);
    long upper = fields.getShort(11) == -1 ? 0 : fields.getChar(11);
    return DeviceName.of(
        "Axivity",
        header[4] == AX6 || hasGyroscope ? "AX6" : "AX3",
        Long.toString(upper << 16 | fields.getChar(5)));
  }

  @Override
  public List<Quantity> channels() {
    List<Quantity> acceleration = Quantity.axes("acc", "g");
    return hasGyroscope
        ? Stream.concat(acceleration.stream(), Quantity.axes("gyro", "deg/s").stream()).toList()
        : acceleration;
  }

  @Override
  public Blocks open(FileDamage damage) throws IOException {
    if (!starts(header)) {
      damage.badHeader();
    }
    return new Pass(damage);
  }

  private final class Pass implements Blocks {
    private final InputStream in = new BufferedInputStream(source.bytes(), 1 << 16);
    private final byte[] bytes = new byte[BLOCK_BYTES];
    private final ByteBuffer block = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    private final FileDamage damage;
    private long position;

    Pass(FileDamage damage) throws IOException {
      this.damage = damage;
    }

    /** Moves to the next block whose checksum and layout hold. */
    boolean advance() throws IOException {
      int count;
      while ((count = damage.readUntilCut(in, bytes, 0)) == BLOCK_BYTES) {
        position += BLOCK_BYTES;
        if (position > HEADER_BYTES) {
          if (isSound()) {
            return true;
          }
          damage.damaged();
        }
      }
      if (count > 0) {
        damage.cutShort();
      }
      return false;
    }

    private boolean isSound() {
      int sum = 0;
      for (int at = 0; at < BLOCK_BYTES; at += 2) {
        sum += block.getShort(at);
      }
      return bytes[0] == 'A'
          && bytes[1] == 'X'
          && (sum & 0xffff) == 0
          && (isPacked()
              ? axes() == 3
              : (bytes[25] & 15) == 2 && axes() > 0 && axes() <= 9 && axes() % 3 == 0)
          && rows() > 0
          && rows() * sampleBytes() <= SAMPLE_BYTES
          && nominalHz() >= 1;
    }

    int axes() {
      return (bytes[25] >> 4) & 15;
    }

    private boolean isPacked() {
      return (bytes[25] & 15) == 0;
    }

    private int sampleBytes() {
      return isPacked() ? 4 : 2 * axes();
    }

    private int rows() {
      return block.getShort(28);
    }

    private double nominalHz() {
      return 3200.0 / (1 << (15 - (bytes[24] & 15)));
    }

    @Override
    public @Nullable SampleBlock next() throws IOException {
      while (advance()) {
        OptionalLong start = startMicros();
        if (start.isPresent() && (axes() > 3) == hasGyroscope) {
          damage.sound();
          return new SampleBlock(start.getAsLong(), nominalHz(), isPacked() ? unpack() : words());
        }
        damage.damaged();
      }
      return null;
    }

    /**
     * The block's stamp is that of the sample at an offset, and may have a fraction of a second.
     */
    private OptionalLong startMicros() {
      int time = block.getInt(14);
      long second;
      try {
        second =
            LocalDateTime.of(
                    2000 + (time >>> 26),
                    (time >> 22) & 15,
                    (time >> 17) & 31,
                    (time >> 12) & 31,
                    (time >> 6) & 63,
                    time & 63)
                .toEpochSecond(ZoneOffset.UTC);
      } catch (DateTimeException noSuchDate) {
        return OptionalLong.empty();
      }
      int word = block.getShort(4);
      double fraction = word < 0 ? (word & 0x7fff) / 32768.0 : 0;
      double stampedRow = block.getShort(26) + Math.floor(fraction * nominalHz());
      return OptionalLong.of(
          second * 1_000_000 + Math.round(1e6 * (fraction - stampedRow / nominalHz())));
    }

    /** Three signed values of 10 bits share an exponent of 2 bits. */
    private float[] unpack() {
      float[] values = new float[3 * rows()];
      for (int at = 0; at < values.length; at += 3) {
        int packed = block.getInt(SAMPLES_AT + at / 3 * 4);
        float scale = (1 << (packed >>> 30)) / 256f;
        values[at] = ((packed << 22) >> 22) * scale;
        values[at + 1] = ((packed << 12) >> 22) * scale;
        values[at + 2] = ((packed << 2) >> 22) * scale;
      }
      return values;
    }

    /** Values of 16 bits, in which a gyroscope's come before the accelerometer's. */
    private float[] words() {
      int scales = block.getShort(18);
      float inG = 1f / (256 << ((scales >> 13) & 7));
      float inDegrees = 8000f / (1 << ((scales >> 10) & 7)) / 32768;
      int width = hasGyroscope ? 6 : 3;
      float[] values = new float[width * rows()];
      for (int row = 0; row < rows(); row++) {
        for (int axis = 0; axis < 3; axis++) {
          int at = SAMPLES_AT + row * sampleBytes() + 2 * axis;
          values[row * width + axis] = block.getShort(hasGyroscope ? at + 6 : at) * inG;
          if (hasGyroscope) {
            values[row * width + 3 + axis] = block.getShort(at) * inDegrees;
          }
        }
      }
      return values;
    }

    @Override
    public double shareRead() {
      return source.shareAt(position);
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
