package io.kinestream.wire.packets;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads a packet's rows of JSON numbers: it finds the commas, then the rows, and has all that lies
 * between them read at once. It gives up on anything else, and on every fault, which leaves the
 * general parser to read it or to name the fault. What it does read has exactly the general
 * parser's values. An instance is for one thread.
 */
final class JsonSamples {
  private static final int ABSENT = -1;

  private final JsonNumbers numbers = JsonNumbers.create();

  // The offsets of the punctuation on either side of each number.
  private int[] before = {};
  private int[] after = new int[1024];
  private long[] commas = {};
  private int width;

  /** The values of the array that opens at an offset, if the packet ends right after it. */
  float @Nullable [] readLastField(byte[] json, int open) {
    int first = next(json, open, '[');
    int last = previous(json, previous(json, previous(json, json.length, '}'), ']'), ']');
    if (first == ABSENT || last <= first) {
      return null;
    }
    int count = split(json, first, last);
    if (!findRows(json, count)) {
      return null;
    }
    float[] values = new float[count];
    return numbers.read(json, before, after, values) ? values : null;
  }

  /** The values in each of the rows last read. */
  int width() {
    return width;
  }

  /** Cuts what lies between two brackets at every comma, and returns the number of parts. */
  private int split(byte[] json, int open, int close) {
    int blocks = (json.length - open - 1) / JsonNumbers.BLOCK + 1;
    commas = commas.length < blocks ? new long[blocks] : commas;
    // Only brackets and white space follow the close, so the marks may reach past it.
    numbers.markCommas(json, open, commas);
    int count = 0;
    for (int block = 0; block < blocks; block++) {
      if (after.length <= count + JsonNumbers.BLOCK) {
        after = Arrays.copyOf(after, 2 * after.length);
      }
      count = list(commas[block], open + block * JsonNumbers.BLOCK, after, count);
    }
    after[count] = close;
    before = before.length < after.length ? new int[after.length] : before;
    before[0] = open;
    System.arraycopy(after, 0, before, 1, count);
    return count + 1;
  }

  /**
   * Adds the offsets of a block's commas. It writes them in eights, past the last if need be, since
   * a loop that stopped at the last would stop at random.
   */
  private static int list(long marks, int blockStart, int[] offsets, int count) {
    long left = marks;
    for (int from = count; left != 0; from += 8) {
      for (int i = 0; i < 8; i++) {
        offsets[from + i] = blockStart + Long.numberOfTrailingZeros(left);
        left &= left - 1;
      }
    }
    return count + Long.bitCount(marks);
  }

  /** Moves the offsets at each end of a row from the comma to the bracket. */
  private boolean findRows(byte[] json, int count) {
    width = 1;
    while (width < count && previous(json, after[width - 1], ']') == ABSENT) {
      width++;
    }
    if (width > PacketLimits.MAX_CHANNELS
        || count % width != 0
        || count / width > PacketLimits.MAX_ROWS) {
      return false;
    }
    for (int first = width; first < count; first += width) {
      after[first - 1] = previous(json, before[first], ']');
      before[first] = next(json, before[first], '[');
      if (after[first - 1] == ABSENT || before[first] == ABSENT) {
        return false;
      }
    }
    return true;
  }

  /** The offset of a character if it follows another offset with only white space between. */
  private static int next(byte[] json, int from, char wanted) {
    int at = JsonNumbers.skipSpace(json, from + 1);
    return at < json.length && json[at] == wanted ? at : ABSENT;
  }

  private static int previous(byte[] json, int from, char wanted) {
    int at = from - 1;
    while (at >= 0 && JsonNumbers.isSpace(json[at])) {
      at--;
    }
    return at >= 0 && json[at] == wanted ? at : ABSENT;
  }
}
