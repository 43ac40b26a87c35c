package io.kinestream.datasets.devices;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDateTime;

/** Writes simulated samples as an Axivity AX3 would at 100 Hz, for benchmarks and tests. */
public final class CwaWriter {
  public static final int BLOCK_ROWS = 120;
  private static final int NOMINAL_HZ = 100;

  /** 100 Hz and 8 g. */
  private static final byte RATE_CODE = 0x4a;

  private final OutputStream out;
  private final ByteBuffer block = ByteBuffer.allocate(512).order(ByteOrder.LITTLE_ENDIAN);
  private int sequence;

  public CwaWriter(OutputStream out) throws IOException {
    this.out = out;
    out.write(
        ByteBuffer.allocate(1024)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put((byte) 'M')
            .put((byte) 'D')
            .putShort((short) 1020)
            .put(36, RATE_CODE)
            .array());
  }

  /**
   * Writes {@link #BLOCK_ROWS} samples of x, y and z in g, the first at a time on the device's
   * clock.
   */
  public void write(LocalDateTime start, float[] values) throws IOException {
    int fraction = (int) (start.getNano() * 32768L / 1_000_000_000);
    int time =
        (start.getYear() - 2000) << 26
            | start.getMonthValue() << 22
            | start.getDayOfMonth() << 17
            | start.getHour() << 12
            | start.getMinute() << 6
            | start.getSecond();
    block
        .put(0, (byte) 'A')
        .put(1, (byte) 'X')
        .putShort(2, (short) 508)
        .putShort(4, (short) (0x8000 | fraction))
        .putInt(10, sequence++)
        .putInt(14, time)
        .put(24, RATE_CODE)
        .put(25, (byte) 0x30)
        .putShort(26, (short) -(fraction * NOMINAL_HZ / 32768))
        .putShort(28, (short) BLOCK_ROWS);
    for (int row = 0; row < BLOCK_ROWS; row++) {
      block.putInt(30 + 4 * row, pack(values, 3 * row));
    }
    int sum = 0;
    for (int at = 0; at < 510; at += 2) {
      sum += block.getShort(at);
    }
    out.write(block.putShort(510, (short) -sum).array());
  }

  private static int pack(float[] values, int at) {
    float largest =
        Math.max(
            Math.abs(values[at]), Math.max(Math.abs(values[at + 1]), Math.abs(values[at + 2])));
    int exponent = largest < 1.99 ? 0 : largest < 3.99 ? 1 : 2;
    int packed = exponent << 30;
    for (int axis = 0; axis < 3; axis++) {
      int count = Math.max(-512, Math.min(511, Math.round(values[at + axis] * (256 >> exponent))));
      packed |= (count & 0x3ff) << (10 * axis);
    }
    return packed;
  }
}
