package io.kinestream.wire.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.Arrays;

/** Builds a short line of JSON straight in UTF-8, at half the cost of going through a string. */
final class JsonLine {
  private static final int LONGEST_NUMBER = 20;

  private byte[] bytes = new byte[256];
  private int length;

  /** Adds ASCII as it is. */
  @SuppressWarnings("deprecation") // It takes each character's low byte, which is right for ASCII.
  JsonLine raw(String ascii) {
    reserve(ascii.length());
    ascii.getBytes(0, ascii.length(), bytes, length);
    length += ascii.length();
    return this;
  }

  /** Adds any text as a JSON string. */
  JsonLine text(String text) {
    reserve(text.length() + 2);
    int at = length;
    bytes[at++] = '"';
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      if (next < ' ' || next > '~' || next == '"' || next == '\\') {
        return escaped(text);
      }
      bytes[at++] = (byte) next;
    }
    bytes[at++] = '"';
    length = at;
    return this;
  }

  JsonLine number(long value) {
    reserve(LONGEST_NUMBER);
    length = NumberOutput.outputLong(value, bytes, length);
    return this;
  }

  /**
   * Adds a fraction with a fixed number of decimals.
   *
   * @param parts the fraction times the unit, which is not negative
   * @param unit a power of ten
   */
  JsonLine decimal(long parts, long unit) {
    number(parts / unit);
    int point = length;
    number(unit + parts % unit);
    bytes[point] = '.';
    return this;
  }

  byte[] toBytes() {
    return Arrays.copyOf(bytes, length);
  }

  private JsonLine escaped(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    JsonStringEncoder.getInstance().quoteAsString(text, quoted);
    byte[] encoded = quoted.append('"').toString().getBytes(UTF_8);
    reserve(encoded.length);
    System.arraycopy(encoded, 0, bytes, length, encoded.length);
    length += encoded.length;
    return this;
  }

  private void reserve(int more) {
    if (length + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (length + more));
    }
  }
}
