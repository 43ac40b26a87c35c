package io.kinestream.evaluation.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.kinestream.evaluation.chart.Markup;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** An HTML page in the making, and the charts on it. Every string given to it is text. */
final class Page {
  private static final int MAX_FILE_NAME = 100;

  private final StringBuilder html = new StringBuilder();
  private final Map<String, String> charts = new LinkedHashMap<>();

  /** A table's cell. */
  record Cell(String text, boolean number, boolean best) {
    static Cell words(String text) {
      return new Cell(text, false, false);
    }

    static Cell number(String text) {
      return new Cell(text, true, false);
    }

    static Cell number(double value, int decimals) {
      return number(NumberText.text(value, decimals));
    }

    static Cell count(long value) {
      return number(Long.toString(value));
    }
  }

  void element(String tag, String style, String text) {
    within(tag, style, () -> html.append(Markup.escape(text)));
  }

  void within(String tag, String style, Runnable content) {
    html.append('<')
        .append(tag)
        .append(style.isEmpty() ? "" : " class=\"" + style + "\"")
        .append('>');
    content.run();
    html.append("</").append(tag).append(">\n");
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
    html.append(open ? "<details open>" : "<details>");
    element("summary", "", summary);
    content.run();
    html.append("</details>\n");
  }

  /** A table, unless it has no rows. */
  void table(List<String> headings, List<List<Cell>> rows) {
    if (rows.isEmpty()) {
      return;
    }
    within(
        "div",
        "scroll",
        () ->
            within(
                "table",
                "",
                () -> {
                  within(
                      "thead",
                      "",
                      () ->
                          within(
                              "tr",
                              "",
                              () -> {
                                for (int column = 0; column < headings.size(); column++) {
                                  element(
                                      "th",
                                      rows.get(0).get(column).number ? "number" : "",
                                      headings.get(column));
                                }
                              }));
                  within(
                      "tbody",
                      "",
                      () ->
                          rows.forEach(
                              row ->
                                  within(
                                      "tr",
                                      "",
                                      () ->
                                          row.forEach(
                                              cell ->
                                                  element(
                                                      "td",
                                                      cell.best
                                                          ? "number best"
                                                          : cell.number ? "number" : "",
                                                      cell.text)))));
                }));
  }

  /** Shows a chart, and keeps it under a file name made from {@code name}. */
  void chart(String name, String svg) {
    String slug =
        name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9_]+", "-").replaceAll("^-|-$", "");
    String stem = slug.substring(0, Math.min(slug.length(), MAX_FILE_NAME));
    String file = stem + ".svg";
    for (int copy = 2; charts.containsKey(file); copy++) {
      file = stem + "-" + copy + ".svg";
    }
    charts.put(file, svg);
    within("figure", "", () -> html.append(svg));
  }

  Map<String, String> chartsByFileName() {
    return Collections.unmodifiableMap(charts);
  }

  String finish(String title) {
    try (InputStream style = Page.class.getResourceAsStream("report.css")) {
      return """
          <!DOCTYPE html>
          <html lang="en"><head><meta charset="utf-8">
          <meta name="viewport" content="width=device-width, initial-scale=1">
          <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
          <title>%s</title>
          <style>
          %s</style></head><body><main>
          %s</main></body></html>
          """
          .formatted(
              Markup.escape(title), new String(requireNonNull(style).readAllBytes(), UTF_8), html);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
