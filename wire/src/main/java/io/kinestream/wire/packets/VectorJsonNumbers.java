package io.kinestream.wire.packets;

import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.OR;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.kinestream.models.math.simd.VectorWidth;
import java.util.stream.LongStream;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Reads a number in each lane, if it has at most 16 bytes, a point or its end within the first
 * seven, and no exponent. It leaves the others to the scalar form. Each step is a loop of its own,
 * since the compiler keeps vectors in registers only within a short method. No step multiplies
 * longs, for which most processors have no instruction.
 */
final class VectorJsonNumbers extends JsonNumbers {
  private static final VectorSpecies<Byte> BYTES = VectorWidth.FLOATS.withLanes(byte.class);
  private static final VectorSpecies<Long> LONGS = VectorWidth.FLOATS.withLanes(long.class);
  private static final VectorSpecies<Double> DOUBLES = VectorWidth.FLOATS.withLanes(double.class);
  private static final int LANES = LONGS.length();
  private static final int CHUNK = 128;
  private static final int MAX_BYTES = 2 * Long.BYTES;

  private static final LongVector ONE = all(1);
  private static final LongVector BYTE = all(0xFF);
  private static final LongVector EIGHT = all(8);
  private static final LongVector FULL = all(-1);
  private static final LongVector TOPS = all(TOP_BITS);
  private static final LongVector ZERO_CHARACTERS = all(ZEROS);
  private static final LongVector SPACE = all(' ' ^ '0');
  private static final LongVector MINUS = all('-' ^ '0');
  private static final LongVector POINTS = all(('.' ^ '0') * ONES);
  private static final LongVector ABOVE_NINE = all(0x76 * ONES);
  private static final LongVector FIRST_TOP = all(0x80);
  private static final LongVector SECOND_TOP = all(0x8000);
  private static final LongVector LOW_HALF = all(0xFFFF_FFFFL);

  private static final ByteVector COMMAS = all(',' * ONES).reinterpretAsBytes();
  private static final ByteVector NO_BITS = all(0).reinterpretAsBytes();
  private static final ByteVector BITS = all(0x8040201008040201L).reinterpretAsBytes();

  /** Where the bits of each eight bytes go in their block's long. */
  private static final long[] SHIFTS =
      LongStream.range(0, BLOCK / Long.BYTES).map(word -> word * Long.BYTES).toArray();

  // Added to a length in every byte, these set the top bit of each byte within that length.
  private static final LongVector HEAD_PLACES = all(0x78797A7B7C7D7E7FL);
  private static final LongVector TAIL_PLACES = all(0x7071727374757677L);

  private static final ShortVector TWOS =
      all((10 << 8 | 1) * 0x1000100010001L).reinterpretAsShorts();
  private static final IntVector FOURS = all((100 << 16 | 1) * 0x100000001L).reinterpretAsInts();
  private static final IntVector EIGHTS = all(1L << 32 | 10_000).reinterpretAsInts();

  /** Doubles from this one on are whole numbers, which their low bits spell. */
  private static final DoubleVector WHOLE = DoubleVector.broadcast(DOUBLES, 0x1p52);

  private static final LongVector WHOLE_BITS = WHOLE.reinterpretAsLongs();
  private static final DoubleVector TAIL_SCALE = DoubleVector.broadcast(DOUBLES, 1e-8);

  // A number's first and second eight bytes, and its length in each of eight.
  private final long[] heads = new long[CHUNK];
  private final long[] tails = new long[CHUNK];
  private final long[] lengths = new long[CHUNK];

  /** The digit 1 in the place of a number's point, which makes its unit. */
  private final long[] units = new long[CHUNK];

  private final long[] signs = new long[CHUNK];

  /** Not zero if a number must be read by itself. */
  private final long[] faults = new long[CHUNK];

  private final double[] headValues = new double[CHUNK];
  private final double[] tailValues = new double[CHUNK];
  private final double[] unitValues = new double[CHUNK];
  private final long[] magnitudes = new long[CHUNK];

  private static LongVector all(long value) {
    return LongVector.broadcast(LONGS, value);
  }

  private static LongVector load(long[] values, int at) {
    return LongVector.fromArray(LONGS, values, at);
  }

  @Override
  public void markCommas(byte[] json, int from, long[] blocks) {
    markInLanes(json, from, blocks);
  }

  private static void markInLanes(byte[] json, int from, long[] blocks) {
    int at = from;
    int block = 0;
    for (; at <= json.length - BLOCK; at += BLOCK, block++) {
      long commas = 0;
      for (int word = 0; word < SHIFTS.length; word += LANES) {
        ByteVector text = ByteVector.fromArray(BYTES, json, at + word * Long.BYTES);
        LongVector bits = NO_BITS.blend(BITS, text.eq(COMMAS)).reinterpretAsLongs();
        bits = bits.add(bits.lanewise(LSHR, 32));
        bits = bits.add(bits.lanewise(LSHR, 16));
        bits = bits.add(bits.lanewise(LSHR, 8));
        commas |= bits.and(BYTE).lanewise(LSHL, load(SHIFTS, word)).reduceLanes(OR);
      }
      blocks[block] = commas;
    }
    if (at < json.length) {
      blocks[block] = commasAt(json, at);
    }
  }

  @Override
  public boolean read(byte[] json, int[] before, int[] after, float[] values) {
    int count = values.length;
    if (after[count - 1] - before[0] > (long) MAX_BYTES * count) {
      return super.read(json, before, after, values);
    }
    for (; count > 0 && before[count - 1] + MAX_BYTES >= json.length; count--) {
      if (!readOne(json, before[count - 1], after[count - 1], values, count - 1)) {
        return false;
      }
    }
    for (int first = 0; first < count; first += CHUNK) {
      int taken = Math.min(CHUNK, count - first);
      gather(json, before, after, first, taken);
      takeSignsInLanes(taken);
      findPointsInLanes(taken);
      cutTailsInLanes(taken);
      cutHeadsInLanes(taken);
      dropPointsInLanes(taken);
      evaluateInLanes(heads, headValues, taken);
      evaluateInLanes(tails, tailValues, taken);
      evaluateInLanes(units, unitValues, taken);
      divideInLanes(taken);
      if (!scatter(json, before, after, values, first, taken)) {
        return false;
      }
    }
    return true;
  }

  private void gather(byte[] json, int[] before, int[] after, int first, int count) {
    for (int i = 0; i < count; i++) {
      int start = before[first + i] + 1;
      int length = after[first + i] - start;
      heads[i] = (long) WORDS.get(json, start);
      tails[i] = (long) WORDS.get(json, start + Long.BYTES);
      // A length of nothing is a fault in any case.
      lengths[i] = length > MAX_BYTES ? 0 : length * ONES;
    }
  }

  /** Turns digits into their values, and one space and then a minus into zeros. */
  private void takeSignsInLanes(int count) {
    for (int i = 0; i < count; i += LANES) {
      LongVector head = load(heads, i).lanewise(XOR, ZERO_CHARACTERS);
      // One less than a byte's distance from a character is negative only if they are equal.
      LongVector space = head.and(BYTE).lanewise(XOR, SPACE).sub(ONE).lanewise(LSHR, 60).and(EIGHT);
      LongVector minus = head.lanewise(LSHR, space).and(BYTE).lanewise(XOR, MINUS).sub(ONE);
      LongVector skipped = minus.lanewise(LSHR, 60).and(EIGHT).add(space);
      head.and(FULL.lanewise(LSHL, skipped)).intoArray(heads, i);
      minus.intoArray(signs, i);
      skipped.intoArray(faults, i);
    }
  }

  /** The first byte that is no digit must follow a digit, and a first zero must stand alone. */
  private void findPointsInLanes(int count) {
    for (int i = 0; i < count; i += LANES) {
      LongVector head = load(heads, i);
      LongVector skipped = load(faults, i);
      LongVector others = head.add(ABOVE_NINE).lanewise(OR, head).and(TOPS);
      LongVector later = others.lanewise(LSHR, skipped);
      LongVector zeroFirst = head.lanewise(LSHR, skipped).and(BYTE).sub(ONE);
      zeroFirst
          .and(later.lanewise(XOR, FULL))
          .and(SECOND_TOP)
          .lanewise(OR, later.and(FIRST_TOP))
          .intoArray(faults, i);
      others.and(others.neg()).lanewise(LSHR, 7).intoArray(units, i);
    }
  }

  private void cutTailsInLanes(int count) {
    for (int i = 0; i < count; i += LANES) {
      LongVector tops = load(lengths, i).add(TAIL_PLACES).and(TOPS);
      LongVector within = tops.sub(tops.lanewise(LSHR, 7)).lanewise(OR, tops);
      LongVector tail = load(tails, i).lanewise(XOR, ZERO_CHARACTERS).and(within);
      tail.intoArray(tails, i);
      LongVector others = tail.add(ABOVE_NINE).lanewise(OR, tail).and(TOPS);
      others.lanewise(OR, load(faults, i)).intoArray(faults, i);
    }
  }

  /** That byte must be past the end, or else a point with more to follow. */
  private void cutHeadsInLanes(int count) {
    for (int i = 0; i < count; i += LANES) {
      LongVector tops = load(lengths, i).add(HEAD_PLACES).and(TOPS);
      LongVector within = tops.sub(tops.lanewise(LSHR, 7)).lanewise(OR, tops);
      LongVector head = load(heads, i).and(within);
      head.intoArray(heads, i);
      LongVector unit = load(units, i);
      LongVector next = unit.lanewise(LSHL, 8);
      LongVector point = next.sub(unit).and(within);
      LongVector nothingAfter = point.lanewise(LSHL, 8).lanewise(OR, ONE);
      head.lanewise(XOR, POINTS)
          .and(point)
          .lanewise(OR, nothingAfter.and(within.lanewise(XOR, FULL)))
          .lanewise(OR, next.sub(ONE).lanewise(LSHR, 63))
          .lanewise(OR, load(faults, i))
          .intoArray(faults, i);
    }
  }

  /** Moves the digits before the point up by a byte, which covers it. */
  private void dropPointsInLanes(int count) {
    for (int i = 0; i < count; i += LANES) {
      LongVector head = load(heads, i);
      LongVector unit = load(units, i);
      LongVector digits =
          head.and(unit.sub(ONE))
              .lanewise(LSHL, 8)
              .lanewise(OR, head.and(unit.lanewise(LSHL, 8).neg()));
      digits.intoArray(heads, i);
      LongVector others = digits.add(ABOVE_NINE).lanewise(OR, digits).and(TOPS);
      others.lanewise(OR, load(faults, i)).intoArray(faults, i);
    }
  }

  /** Joins digits in twos, fours and eights. */
  private static void evaluateInLanes(long[] digits, double[] values, int count) {
    for (int i = 0; i < count; i += LANES) {
      ShortVector twos = load(digits, i).reinterpretAsShorts().mul(TWOS).lanewise(LSHR, 8);
      IntVector fours = twos.reinterpretAsInts().mul(FOURS).lanewise(LSHR, 16);
      LongVector halves = fours.mul(EIGHTS).reinterpretAsLongs();
      LongVector eights = halves.lanewise(LSHR, 32).add(halves.and(LOW_HALF));
      eights.add(WHOLE_BITS).reinterpretAsDoubles().sub(WHOLE).intoArray(values, i);
    }
  }

  private void divideInLanes(int count) {
    for (int i = 0; i < count; i += LANES) {
      DoubleVector.fromArray(DOUBLES, tailValues, i)
          .mul(TAIL_SCALE)
          .add(DoubleVector.fromArray(DOUBLES, headValues, i))
          .div(DoubleVector.fromArray(DOUBLES, unitValues, i))
          .reinterpretAsLongs()
          .intoArray(magnitudes, i);
    }
  }

  private boolean scatter(
      byte[] json, int[] before, int[] after, float[] values, int first, int count) {
    for (int i = 0; i < count; i++) {
      long magnitude = magnitudes[i];
      long bits = magnitude | (signs[i] & Long.MIN_VALUE);
      values[first + i] = (float) Double.longBitsToDouble(bits);
      // Whether a zero keeps its sign depends on how it is written.
      boolean unusual = faults[i] != 0 || bits == Long.MIN_VALUE || isNearHalfway(magnitude);
      if (unusual && !readOne(json, before[first + i], after[first + i], values, first + i)) {
        return false;
      }
    }
    return true;
  }
}
