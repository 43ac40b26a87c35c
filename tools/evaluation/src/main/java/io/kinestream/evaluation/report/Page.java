package io.kinestream.evaluation.report;

import io.kinestream.web.markup.PageTable;
import io.kinestream.web.markup.PageTable.Cell;
import io.kinestream.web.markup.Tag;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** An HTML page in the making, and the charts on it. Every string given to it is text. */
final class Page {
  private static final int MAX_FILE_NAME = 100;

  private final Map<String, Tag> charts = new LinkedHashMap<>();
  private Tag current;

  static Cell number(double value, int decimals) {
    return Cell.number(NumberText.text(value, decimals));
  }

  static Cell count(long value) {
    return Cell.number(Long.toString(value));
  }

  Page(String title) {
    current = Tag.page(title, Page.class, "report.css").add("main");
  }

  void element(String tag, String style, String text) {
    within(tag, style, () -> current.text(text));
  }

  void within(String tag, String style, Runnable content) {
    Tag outer = current;
    current = outer.add(tag).styled(style);
    content.run();
    current = outer.text("\n");
  }

  /** A card with a heading and a sentence that says how to read it. */
  void section(String heading, String explanation, Runnable content) {
    within(
        "section",
        "",
        () -> {
          element("h2", "", heading);
          element("p", "hint", explanation);
          content.run();
        });
  }

  void foldable(String summary, boolean open, Runnable content) {
    Tag outer = current;
    current = outer.addFold(summary, open);
    content.run();
    current = outer.text("\n");
  }

  /** A table, unless it has no rows. */
  void table(List<String> headings, List<List<Cell>> rows) {
    PageTable.write(current, headings.stream().map(Cell::words).toList(), rows);
  }

  /** Shows a chart, and keeps it under a file name made from {@code name}. */
  void chart(String name, Tag svg) {
    String slug =
        name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9_]+", "-").replaceAll("^-|-$", "");
    String stem = slug.substring(0, Math.min(slug.length(), MAX_FILE_NAME));
    String file = stem + ".svg";
    for (int copy = 2; charts.containsKey(file); copy++) {
      file = stem + "-" + copy + ".svg";
    }
    charts.put(file, svg);
    within("figure", "", () -> current.include(svg));
  }

  Map<String, Tag> chartsByFileName() {
    return Collections.unmodifiableMap(charts);
  }

  String finish() {
    return current.write() + "\n";
  }
}
