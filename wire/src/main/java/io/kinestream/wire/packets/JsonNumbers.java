package io.kinestream.wire.packets;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.models.math.simd.Simd;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.stream.IntStream;

/**
 * Reads JSON numbers straight to floats, eight digits at a time, and null as NaN. It gives up on
 * anything else, and on the rare number with eight digits before its point or 24 after it. What it
 * does read is correctly rounded. An instance is for one thread.
 */
class JsonNumbers {
  /** The bytes whose commas {@link #markCommas} marks in one long, the first in its lowest bit. */
  static final int BLOCK = Long.SIZE;

  static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  static final long ONES = 0x0101010101010101L;
  static final long TOP_BITS = ONES << 7;
  static final long ZEROS = '0' * ONES;

  /** The bits of a double that a float lacks, and their value halfway between two floats. */
  private static final long DROPPED_BITS = (1L << 29) - 1;

  private static final long HALFWAY = 1L << 28;

  /** More than the rounding error of the sums here, in a double's last place. */
  private static final long ERROR = 32;

  private static final int FAILED = -1;
  private static final long NULL = 'n' | 'u' << 8 | 'l' << 16 | 'l' << 24;
  private static final int MAX_DECIMALS = 24;

  /** With the decimals, this keeps every value among the normal floats. */
  private static final int MAX_EXPONENT = 12;

  private static final double[] TENTHS =
      IntStream.rangeClosed(0, MAX_DECIMALS).mapToDouble(power -> Math.pow(10, -power)).toArray();

  JsonNumbers() {}

  /** The fastest form that this JVM can run. */
  static JsonNumbers create() {
    return Simd.vectorOr(JsonNumbers.class, JsonNumbers::new);
  }

  /** Sets a bit for each comma from an offset on, in as many blocks as reach the end. */
  void markCommas(byte[] json, int from, long[] blocks) {
    for (int at = from, block = 0; at < json.length; at += BLOCK, block++) {
      blocks[block] = commasAt(json, at);
    }
  }

  static long commasAt(byte[] json, int at) {
    long commas = 0;
    for (int offset = 0; offset < BLOCK; offset += Long.BYTES) {
      long distances = wordAt(json, at + offset) ^ (',' * ONES);
      long zeros = ~(((distances & ~TOP_BITS) + ~TOP_BITS) | distances) & TOP_BITS;
      // The product has each byte's top bit in its highest byte.
      commas |= (zeros * 0x0002040810204081L) >>> 56 << offset;
    }
    return commas;
  }

  /**
   * Reads the number between each pair of offsets, both of which hold punctuation. Returns false if
   * it gives up on any.
   */
  boolean read(byte[] json, int[] before, int[] after, float[] values) {
    for (int index = 0; index < values.length; index++) {
      if (!readOne(json, before[index], after[index], values, index)) {
        return false;
      }
    }
    return true;
  }

  static boolean readOne(byte[] json, int before, int after, float[] values, int index) {
    int end = readNumber(json, skipSpace(json, before + 1), values, index);
    return end == after || (end != FAILED && skipSpace(json, end) == after);
  }

  /**
   * Returns the offset after the number. Signs and lengths vary at random, so few branches ask
   * them.
   */
  private static int readNumber(byte[] json, int start, float[] values, int index) {
    int negative = ((byteAt(json, start) ^ '-') - 1) >>> 31;
    int at = start + negative;
    long word = wordAt(json, at);
    int digits = digitsIn(word);
    if (digits == 0 || digits == 8 || (digits > 1 && (byte) word == '0')) {
      values[index] = Float.NaN;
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
        return readSlowly(json, start, at, values, index);
      }
      value = sign == '-' ? value * TENTHS[exponent] : value / TENTHS[exponent];
    }
    if (isNearHalfway(Double.doubleToRawLongBits(value))) {
      return readSlowly(json, start, at, values, index);
    }
    values[index] = Float.intBitsToFloat(Float.floatToRawIntBits((float) value) | negative << 31);
    return at;
  }

  /** Whether a double, with its error, could round to either of two floats. */
  static boolean isNearHalfway(long bits) {
    return ((bits - HALFWAY + ERROR) & DROPPED_BITS) <= 2 * ERROR;
  }

  private static int readSlowly(byte[] json, int from, int to, float[] values, int index) {
    values[index] = Float.parseFloat(new String(json, from, to - from, UTF_8));
    return to;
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

  /** The first offset from this one on that holds no white space. */
  static int skipSpace(byte[] json, int from) {
    int at = from;
    while (isSpace(byteAt(json, at))) {
      at++;
    }
    return at;
  }

  static boolean isSpace(int next) {
    return next <= ' ' && (next == ' ' || next == '\n' || next == '\r' || next == '\t');
  }
}
