package io.kinestream.datasets.csv;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** How a table writes its numbers. */
public enum NumberStyle {
  /** A decimal point, and perhaps commas between thousands. */
  POINT('.', ","),
  /** A decimal comma, and perhaps points between thousands. */
  COMMA(',', "\\."),
  /** The first rows do not tell, so each cell must speak for itself, and 1,234 is refused. */
  EITHER('\n', " ");

  /** The result for a cell that is neither a finite number nor a missing value. */
  public static final double TEXT = Double.POSITIVE_INFINITY;

  private static final double[] POWERS =
      DoubleStream.iterate(1, power -> power * 10).limit(23).toArray();

  /** What programs and spreadsheets, in any language, write where they have no finite number. */
  private static final Pattern MISSING =
      Pattern.compile(
          "|[-+−]?(nan(\\(\\w+\\))?|inf(inity)?|∞|1\\.#(inf|ind|qnan)\\d*)|na|nat|n/a|<na>|null|none|ovf|-|\\?"
              + "|#(n/?[abdv]|[¡¿]?\\p{L}[\\p{L}/0]*[!?])");

  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern AMBIGUOUS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final int MAX_LENGTH = 400;

  private final char mark;

  private final Pattern grouped;
  private final Pattern groupMark;

  NumberStyle(char mark, String thousands) {
    this.mark = mark;

    groupMark = Pattern.compile("[ '" + thousands + "]");
    grouped =
        Pattern.compile(
            "[-+]?[1-9]\\d{0,2}(" + groupMark + ")\\d{3}(\\1\\d{3})*([" + mark + "]\\d*)?");
  }

  /** Why a cell that {@link #parse} took for text is no number, and what to do about it. */
  public String complaint(String cell) {
    return this == EITHER && AMBIGUOUS.matcher(cell).matches()
        ? "could be a fraction or thousands. Say which with --decimal-mark point or comma."
        : "is not a number"
            + (provedBy(cell) == EITHER || provedBy(cell) == this
                ? "."
                : " with the decimal mark of the rows before it.");
  }

  /** The style that a cell proves, or EITHER. */
  public static NumberStyle provedBy(String cell) {
    if ((cell.indexOf('.') < 0 && cell.indexOf(',') < 0) || AMBIGUOUS.matcher(cell).matches()) {
      return EITHER;
    }
    boolean point = Double.isFinite(POINT.parse(cell));
    boolean comma = Double.isFinite(COMMA.parse(cell));
    return point == comma ? EITHER : point ? POINT : COMMA;
  }

  /** Reads digits with a sign, a decimal mark and an exponent; anything else gives NaN. */
  double plain(byte[] text, int start, int end) {
    boolean negative = text[start] == '-';
    int at = negative ? start + 1 : start;
    int first = at;
    int markAt = -1;
    int exponent = 0;
    long digits = 0;
    for (; at < end; at++) {
      int digit = text[at] - '0';
      if (digit >= 0 && digit <= 9) {
        if (digits < Long.MAX_VALUE / 10) {
          digits = 10 * digits + digit;
        } else {
          exponent++;
        }
      } else if (markAt < 0 && text[at] == mark) {
        markAt = at;
      } else {
        break;
      }
    }
    if (at - first == (markAt < 0 ? 0 : 1)) {
      return Double.NaN;
    }
    exponent -= markAt < 0 ? 0 : at - markAt - 1;
    if (at < end) {
      int written = exponent(text, at, end);
      if (written == Integer.MIN_VALUE) {
        return Double.NaN;
      }
      exponent += written;
    }
    if (Math.abs(exponent) >= POWERS.length) {
      return Double.NaN;
    }
    double value = exponent < 0 ? digits / POWERS[-exponent] : digits * POWERS[exponent];
    return negative ? -value : value;
  }

  private static int exponent(byte[] text, int start, int end) {
    if (end - start < 2 || end - start > 5 || (text[start] | 0x20) != 'e') {
      return Integer.MIN_VALUE;
    }
    boolean signed = end - start > 2 && (text[start + 1] == '-' || text[start + 1] == '+');
    int value = 0;
    for (int at = start + (signed ? 2 : 1); at < end; at++) {
      if (text[at] < '0' || text[at] > '9') {
        return Integer.MIN_VALUE;
      }
      value = 10 * value + text[at] - '0';
    }
    return text[start + 1] == '-' ? -value : value;
  }

  /** Reads any spelling, slowly. A missing value gives NaN, and other text {@link #TEXT}. */
  public double parse(String cell) {
    if (MISSING.matcher(cell.toLowerCase(Locale.ROOT)).matches()) {
      return Double.NaN;
    }
    if (cell.length() > MAX_LENGTH || Character.isLetter(cell.charAt(0))) {
      return TEXT;
    }
    if (this == EITHER && (cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0)) {
      NumberStyle style = provedBy(cell);
      return style == EITHER ? TEXT : style.parse(cell);
    }
    String text = Normalizer.normalize(cell, Normalizer.Form.NFKC).replace('−', '-');
    if (grouped.matcher(text).matches()) {
      text = groupMark.matcher(text).replaceAll("");
    }
    if (this == COMMA && text.indexOf('.') >= 0) {
      return TEXT;
    }
    text = this == COMMA ? text.replace(',', '.') : text;
    double value = DECIMAL.matcher(text).matches() ? Double.parseDouble(text) : TEXT;
    return Double.isInfinite(value) ? TEXT : value;
  }
}
