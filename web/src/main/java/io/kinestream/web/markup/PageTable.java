package io.kinestream.web.markup;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table of a {@link Tag#page}. One that is too wide for a sheet of A4 becomes several, each with
 * the columns that name a row.
 */
public final class PageTable {
  /** The characters that fit across the sheet, in a wide font. */
  private static final int SHEET = 96;

  private static final int PADDING = 2;

  /** A longer word may be broken. */
  private static final int LONG_WORD = 24;

  /** Words are given this much room before they are wrapped. */
  private static final int LINE = 12;

  /**
   * A cell.
   *
   * @param text what it says, or as much room as its content needs
   * @param style its classes; one with {@code number} is not wrapped, and stands to the right
   * @param content what is shown in place of the text
   */
  public record Cell(String text, String style, @Nullable Tag content) {
    public static Cell words(String text) {
      return new Cell(text, "", null);
    }

    public static Cell number(String text) {
      return new Cell(text, "number", null);
    }

    public Cell showing(Tag other) {
      return new Cell(text, style, other);
    }

    public Cell marked(String mark) {
      return new Cell(text, (style + " " + mark).strip(), content);
    }

    private boolean isNumber() {
      return style.startsWith("number");
    }

    private int longestWord() {
      return Stream.of(text.split(" ")).mapToInt(String::length).max().orElse(0);
    }

    private int width() {
      return isNumber()
          ? text.length()
          : Math.max(Math.min(LINE, text.length()), Math.min(LONG_WORD, longestWord()));
    }
  }

  private PageTable() {}

  /** Adds a table to an element, unless it has no rows. */
  public static void write(Tag parent, List<Cell> headings, List<List<Cell>> rows) {
    for (List<Integer> columns :
        rows.isEmpty() ? List.<List<Integer>>of() : sheets(headings, rows)) {
      Tag table = parent.add("div").styled("scroll").add("table");
      Tag head = table.add("thead").add("tr");
      for (int column : columns) {
        Cell heading = headings.get(column);
        add(head, "th", rows.get(0).get(column).isNumber() ? heading.marked("right") : heading);
      }
      Tag body = table.add("tbody");
      for (List<Cell> row : rows) {
        Tag line = body.text("\n").add("tr");
        columns.forEach(column -> add(line, "td", row.get(column)));
      }
    }
  }

  private static void add(Tag row, String kind, Cell cell) {
    Tag added =
        row.add(kind).styled((cell.longestWord() > LONG_WORD ? cell.marked("long") : cell).style);
    if (cell.content == null) {
      added.text(cell.text);
    } else {
      added.include(cell.content);
    }
  }

  /** The columns of each table, which are about equally wide. */
  private static List<List<Integer>> sheets(List<Cell> headings, List<List<Cell>> rows) {
    int[] widths = new int[headings.size()];
    Arrays.setAll(
        widths,
        column ->
            PADDING
                + Math.max(
                    Math.min(LONG_WORD, headings.get(column).longestWord())
                        + (headings.get(column).content == null ? 0 : PADDING),
                    rows.stream().mapToInt(row -> row.get(column).width()).max().orElse(0)));
    int names = 1;
    int room = SHEET - widths[0];
    while (names < widths.length - 1
        && !rows.get(0).get(names).isNumber()
        && room - widths[names] > SHEET / 2) {
      room -= widths[names++];
    }
    int total = Arrays.stream(widths, names, widths.length).sum();
    int even = total / Math.max(1, (total + room - 1) / room);
    List<List<Integer>> sheets = new ArrayList<>();
    int column = names;
    do {
      List<Integer> sheet = new ArrayList<>(IntStream.range(0, names).boxed().toList());
      for (int used = 0;
          column < widths.length
              && (used == 0 || (used < even && used + widths[column] <= room)); ) {
        used += widths[column];
        sheet.add(column++);
      }
      sheets.add(sheet);
    } while (column < widths.length);
    return sheets;
  }
}
