package io.kinestream.datasets.csv;

/** Follows a column of names that seldom change, and decodes one only when it does. */
public final class TextColumn {
  private final int column;
  private byte[] bytes = new byte[0];
  private String text = "";

  /** A column of -1 is always empty. */
  public TextColumn(int column) {
    this.column = column;
  }

  /** Takes the current row's cell, and tells whether it differs from the last one taken. */
  public boolean read(CsvTokenizer rows) {
    if (column < 0 || rows.holds(column, bytes)) {
      return false;
    }
    bytes = rows.bytes(column);
    String before = text;
    text = rows.name(column);
    return !text.equals(before);
  }

  public String text() {
    return text;
  }
}
