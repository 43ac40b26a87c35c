package io.kinestream.kafka.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Reads a packet's rows of JSON numbers straight to floats, eight digits at a time. It gives up on
 * anything else, and on every fault, which leaves the general parser to read it or to name the
 * fault. What it does read has exactly the general parser's values. An instance is for one thread.
 */
final class JsonSamples {
  private static final int FAILED = -1;
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final long TOP_BITS = ONES << 7;
  private static final long ZEROS = '0' * ONES;
  private static final long NULL = 'n' | 'u' << 8 | 'l' << 16 | 'l' << 24;
  private static final int MAX_DECIMALS = 24;

  /** With the decimals, this keeps every value among the normal floats. */
  private static final int MAX_EXPONENT = 12;

  private static final double[] TENTHS =
      IntStream.rangeClosed(0, MAX_DECIMALS).mapToDouble(power -> Math.pow(10, -power)).toArray();

  /** The bits of a double that a float lacks, and their value halfway between two floats. */
  private static final long DROPPED_BITS = (1L << 29) - 1;

  private static final long HALFWAY = 1L << 28;

  /** More than the rounding error of the sums here, in a double's last place. */
  private static final long ERROR = 32;

  private float[] values = new float[1024];
  private int count;
  private int width;

  /**
   * Reads the array that opens at an offset, and returns whether the packet ends right after it.
   */
  boolean readLastField(byte[] json, int open) {
    count = 0;
    int at = open;
    int rows = 0;
    do {
      at = skipSpace(json, at + 1);
      int before = count;
      at = byteAt(json, at) == '[' ? readRow(json, at) : FAILED;
      width = rows++ == 0 ? count : width;
      if (at == FAILED || count - before != width || rows > PacketLimits.MAX_ROWS) {
        return false;
      }
      at = skipSpace(json, at + 1);
    } while (byteAt(json, at) == ',');
    int close = skipSpace(json, at + 1);
    return byteAt(json, at) == ']'
        && byteAt(json, close) == '}'
        && skipSpace(json, close + 1) == json.length;
  }

  int width() {
    return width;
  }

  float[] values() {
    return Arrays.copyOf(values, count);
  }

  /** Returns the offset of the row's closing bracket. */
  private int readRow(byte[] json, int open) {
    int limit = count + PacketLimits.MAX_CHANNELS;
    if (values.length < limit) {
      values = Arrays.copyOf(values, 2 * limit);
    }
    int at = open;
    do {
      int start = skipSpace(json, at + 1);
      // Found apart from the digits, so that the processor can start on the next number meanwhile.
      at = separatorFrom(json, start);
      int end = count == limit ? FAILED : readNumber(json, start);
      if (end != at && (end == FAILED || skipSpace(json, end) != at)) {
        return FAILED;
      }
    } while (byteAt(json, at) == ',');
    return byteAt(json, at) == ']' ? at : FAILED;
  }

  /**
   * Returns the offset after the number. Signs and lengths vary at random, so few branches ask
   * them.
   */
  private int readNumber(byte[] json, int start) {
    int negative = ((byteAt(json, start) ^ '-') - 1) >>> 31;
    int at = start + negative;
    long word = wordAt(json, at);
    int digits = digitsIn(word);
    if (digits == 0 || digits == 8 || (digits > 1 && (byte) word == '0')) {
      values[count++] = Float.NaN;
      return negative == 0 && (int) word == NULL ? at + 4 : FAILED;
    }
    double value = valueOf(word, digits);
    at += digits;
    if (byteAt(json, at) == '.') {
      int point = ++at;
      do {
        word = wordAt(json, at);
        digits = digitsIn(word);
        at += digits;
        value += valueOf(word, digits) * TENTHS[at - point];
      } while (digits == 8 && at - point < MAX_DECIMALS);
      if (at == point) {
        return FAILED;
      }
    } else if (value == 0 && (byteAt(json, at) | 0x20) != 'e') {
      // To the general parser, -0 is a whole number and has no sign.
      negative = 0;
    }
    if ((byteAt(json, at) | 0x20) == 'e') {
      int sign = byteAt(json, ++at);
      at += sign == '-' || sign == '+' ? 1 : 0;
      word = wordAt(json, at);
      digits = digitsIn(word);
      int exponent = valueOf(word, digits);
      if (digits == 0 || digits > 3) {
        return FAILED;
      }
      at += digits;
      if (exponent > MAX_EXPONENT) {
        return readSlowly(json, start, at);
      }
      value = sign == '-' ? value * TENTHS[exponent] : value / TENTHS[exponent];
    }
    if (Math.abs((Double.doubleToRawLongBits(value) & DROPPED_BITS) - HALFWAY) <= ERROR) {
      return readSlowly(json, start, at);
    }
    values[count++] = Float.intBitsToFloat(Float.floatToRawIntBits((float) value) | negative << 31);
    return at;
  }

  private int readSlowly(byte[] json, int from, int to) {
    values[count++] = Float.parseFloat(new String(json, from, to - from, UTF_8));
    return to;
  }

  /** The offset of the next comma or closing bracket, or one past the end. */
  private static int separatorFrom(byte[] json, int from) {
    int at = from;
    int before;
    do {
      int first = bytesBeforeSeparator(wordAt(json, at));
      before = first + (-(first >>> 3) & bytesBeforeSeparator(wordAt(json, at + 8)));
      at += before;
    } while (before == 16 && at < json.length);
    return at;
  }

  private static int bytesBeforeSeparator(long word) {
    long commas = word ^ ',' * ONES;
    long brackets = word ^ ']' * ONES;
    // Subtracting one sets the top bit of the first byte that is zero, and of none before it.
    long zeros = ((commas - ONES) & ~commas) | ((brackets - ONES) & ~brackets);
    return Long.numberOfTrailingZeros(zeros & TOP_BITS) >>> 3;
  }

  /** How many of a word's first bytes are digits. */
  private static int digitsIn(long word) {
    long distances = word ^ ZEROS;
    // Adding 0x76 sets a byte's top bit if it is above 9. A carry only reaches later bytes.
    long others = (distances | (distances + 0x76 * ONES)) & TOP_BITS;
    return Long.numberOfTrailingZeros(others) >>> 3;
  }

  /** The number that a word's first digits spell, by joining them in twos, fours and eights. */
  private static int valueOf(long word, int digits) {
    int halfShift = 4 * (8 - digits);
    long ones = (word ^ ZEROS) << halfShift << halfShift;
    long twos = (ones * 10 + (ones >>> 8)) & 0x00FF00FF00FF00FFL;
    long fours = (twos * 100 + (twos >>> 16)) & 0x0000FFFF0000FFFFL;
    return (int) (fours * 10_000 + (fours >>> 32));
  }

  /** Eight bytes, the first lowest, with zeros past the end. */
  private static long wordAt(byte[] json, int at) {
    if (at <= json.length - Long.BYTES) {
      return (long) WORDS.get(json, at);
    }
    long word = 0;
    for (int i = json.length - 1; i >= at; i--) {
      word = word << 8 | (json[i] & 0xFF);
    }
    return word;
  }

  private static int byteAt(byte[] json, int at) {
    return at < json.length ? json[at] & 0xFF : 0;
  }

  private static int skipSpace(byte[] json, int from) {
    int at = from;
    for (int next = byteAt(json, at);
        next <= ' ' && (next == ' ' || next == '\n' || next == '\r' || next == '\t');
        next = byteAt(json, at)) {
      at++;
    }
    return at;
  }
}
