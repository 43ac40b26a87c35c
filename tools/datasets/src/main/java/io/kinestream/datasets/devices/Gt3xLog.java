package io.kinestream.datasets.devices;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * The records of a .gt3x file's log.bin. While the device sleeps it writes no samples, because
 * nothing moves; those seconds repeat the last sample, as they do in ActiLife's exports.
 */
final class Gt3xLog implements DeviceFile.Blocks {
  private static final int SEPARATOR = 0x1e;
  private static final int HEADER_BYTES = 8;
  private static final int MAX_RECORD_BYTES = HEADER_BYTES + 0xffff + 1;
  private static final int PACKED_SAMPLES = 0x00;
  private static final int EVENT = 0x03;
  private static final int PARAMETERS = 0x15;
  private static final int SAMPLES = 0x1a;
  private static final int PACKED_XYZ_SAMPLES = 0x1b;
  private static final int FALLS_ASLEEP = 0x08;
  private static final int WAKES = 0x09;

  /** The key of the parameter ACCEL_SCALE: address space 0, identifier 55. */
  private static final int SCALE_KEY = 55 << 16;

  /** The device drops its unfinished second when it is plugged in. */
  private static final int SECONDS_LOST_TO_USB = 1;

  private static final long DAY_SECONDS = 86_400;
  private static final long MAX_DAYS = 366;

  private final Gt3x file;
  private final InputStream in;
  private final FileDamage damage;
  private final byte[] bytes = new byte[4 * MAX_RECORD_BYTES];
  private final ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  private final boolean turned;
  private long latestSecond;
  private int position;
  private int limit;
  private boolean drained;
  private double countsPerG;
  private int rateHz;
  private boolean asleep;
  private float[] last = new float[0];
  private long nextSecond;
  private long fillUntilSecond;
  private DeviceFile.@Nullable SampleBlock waiting;

  Gt3xLog(Gt3x file, InputStream in, FileDamage damage) {
    this.file = file;
    this.in = in;
    this.damage = damage;
    turned = file.isTurned();
    countsPerG = file.countsPerG();
    rateHz = file.rateHz();
    long stated = Math.max(file.second("Last Sample Time"), file.second("Download Date"));
    latestSecond = stated > file.second("Start Date") ? stated + DAY_SECONDS : Long.MAX_VALUE;
  }

  @Override
  public DeviceFile.@Nullable SampleBlock next() throws IOException {
    while (nextSecond >= fillUntilSecond && waiting == null) {
      if (!findRecord()) {
        if (last.length == 0) {
          throw new IOException(
              "it holds no raw acceleration. A file of counts for each epoch cannot be used");
        }
        return null;
      }
      int length = buffer.getShort(position + 6) & 0xffff;
      take(
          bytes[position + 1],
          buffer.getInt(position + 2) & 0xffffffffL,
          position + HEADER_BYTES,
          length);
      position += HEADER_BYTES + length + 1;
    }
    if (nextSecond < fillUntilSecond) {
      float[] values = new float[3 * rateHz];
      for (int at = 0; at < values.length; at++) {
        values[at] = last[last.length - 3 + at % 3];
      }
      damage.secondAsleep();
      return new DeviceFile.SampleBlock(nextSecond++ * 1_000_000, rateHz, values);
    }
    DeviceFile.SampleBlock block = requireNonNull(waiting);
    waiting = null;
    last = block.values();
    nextSecond = block.localMicros() / 1_000_000 + 1;
    fillUntilSecond = 0;
    latestSecond = Math.min(latestSecond, nextSecond + MAX_DAYS * DAY_SECONDS);
    return block;
  }

  private void take(int type, long second, int from, int length) throws IOException {
    boolean samples = type == SAMPLES || type == PACKED_SAMPLES || type == PACKED_XYZ_SAMPLES;
    if (second > latestSecond) {
      damage.misplaced();
      return;
    }
    boolean pluggedIn = samples && length == 1 && second - nextSecond <= SECONDS_LOST_TO_USB;
    if ((asleep || pluggedIn) && last.length > 0) {
      fillUntilSecond = Math.max(fillUntilSecond, second);
    }
    if (samples) {
      asleep = false;
      float[] values = length == 1 ? new float[0] : decode(type, from, length);
      if (values.length > 0) {
        rateHz = rateHz > 0 ? rateHz : values.length / 3;
        waiting = new DeviceFile.SampleBlock(second * 1_000_000, rateHz, values);
      }
    } else if (type == EVENT && length == 1) {
      asleep = bytes[from] == FALLS_ASLEEP || (asleep && bytes[from] != WAKES);
    } else if (type == PARAMETERS) {
      readScale(from, length);
    }
  }

  /** A parameter's fraction is its lower 24 bits over 2^23, and its exponent is the top 8. */
  private void readScale(int from, int length) {
    for (int at = from; at + 8 <= from + length; at += 8) {
      int value = buffer.getInt(at + 4);
      double scale = Math.scalb((double) ((value << 8) >> 8), (value >> 24) - 23);
      if (buffer.getInt(at) == SCALE_KEY && scale >= 1) {
        countsPerG = scale;
      }
    }
  }

  private float[] decode(int type, int from, int length) throws IOException {
    Gt3xCalibration calibration = file.calibration();
    double scale = calibration == null ? requireScale(type) : 1;
    float[] values =
        type == SAMPLES
            ? new float[length / 6 * 3]
            : Gt3x.unpack(bytes, from, length, type == PACKED_SAMPLES, scale);
    for (int at = 0; type == SAMPLES && at < values.length; at++) {
      values[at] = (float) (buffer.getShort(from + 2 * at) / scale);
    }
    if (calibration != null) {
      calibration.apply(values);
    }
    for (int at = 0; turned && at < values.length; at += 3) {
      float x = values[at];
      values[at] = values[at + 1];
      values[at + 1] = -x;
    }
    return values;
  }

  /** A device that leaves its counts uncalibrated states a scale of 1. */
  private double requireScale(int type) throws IOException {
    if (countsPerG == 1 || (type == PACKED_XYZ_SAMPLES && file.mayHaveLostCalibration())) {
      throw new IOException("its counts need a calibration.json, which is missing or cut off");
    }
    if (countsPerG == 0) {
      throw new IOException("neither its info.txt nor its log gives the scale of its values");
    }
    return countsPerG;
  }

  /** Moves to the next record whose checksum holds. Zeros between records are no damage. */
  private boolean findRecord() throws IOException {
    boolean lost = false;
    boolean unfinished = false;
    for (; fill(); position++) {
      if (bytes[position] == SEPARATOR) {
        int end =
            position + HEADER_BYTES > limit
                ? Integer.MAX_VALUE
                : position + HEADER_BYTES + (buffer.getShort(position + 6) & 0xffff) + 1;
        unfinished |= !lost && end > limit;
        // One checksum in 256 holds by chance, so after damage another record must follow.
        if (end <= limit
            && (!lost || end == limit || bytes[end] == SEPARATOR)
            && checksumHolds(end)) {
          if (lost) {
            damage.damaged();
          }
          return true;
        }
      }
      lost |= bytes[position] != 0;
    }
    if (unfinished) {
      damage.cutShort();
    } else if (lost) {
      damage.damaged();
    }
    return false;
  }

  private boolean checksumHolds(int end) {
    int sum = 0;
    for (int at = position; at < end; at++) {
      sum ^= bytes[at];
    }
    return sum == -1;
  }

  /** Keeps the longest record and a byte more in the buffer, and tells whether any is left. */
  private boolean fill() throws IOException {
    if (!drained && limit - position <= MAX_RECORD_BYTES) {
      System.arraycopy(bytes, position, bytes, 0, limit - position);
      limit = damage.readUntilCut(in, bytes, limit - position);
      position = 0;
      drained = limit < bytes.length;
    }
    return position < limit;
  }

  @Override
  public double shareRead() {
    return file.shareAt(nextSecond);
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
