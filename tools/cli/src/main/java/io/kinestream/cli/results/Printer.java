package io.kinestream.cli.results;

import com.fasterxml.jackson.databind.JsonNode;
import io.kinestream.cli.common.SafeText;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Prints records, a batch at a time, in one of tail's formats. */
final class Printer {
  private static final int MAX_TABLE_WIDTH = 40;

  /** The ways to print a record. */
  enum Format {
    TABLE,
    JSON,
    CSV;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final Format format;
  private final List<ShownColumn> columns;
  private final PrintWriter out;
  private final int[] widths;
  private boolean begun;

  Printer(Format format, List<ShownColumn> columns, PrintWriter out) {
    this.format = format;
    this.columns = columns;
    this.out = out;
    widths =
        columns.stream()
            .mapToInt(column -> Math.min(MAX_TABLE_WIDTH, column.title().length()))
            .toArray();
  }

  /** Returns false once nobody reads the output, as when it was piped to head. */
  boolean print(List<JsonNode> records) {
    // One write a batch, because the writer flushes at each println.
    StringBuilder lines = new StringBuilder();
    switch (format) {
      case TABLE -> table(records, lines);
      case CSV -> csv(records, lines);
      case JSON ->
          records.forEach(json -> lines.append(SafeText.visible(json.toString())).append('\n'));
    }
    out.print(lines);
    return !out.checkError();
  }

  private void csv(List<JsonNode> records, StringBuilder lines) {
    if (!begun) {
      begun = true;
      lines.append(
          columns.stream()
              .map(column -> SafeText.cell(column.title()))
              .collect(Collectors.joining(",", "", "\n")));
    }
    for (JsonNode json : records) {
      lines.append(
          columns.stream()
              .map(column -> column.value().apply(json))
              .map(
                  value ->
                      value.isNumber() ? value.asText() : SafeText.cell(ShownColumn.text(value)))
              .collect(Collectors.joining(",", "", "\n")));
    }
  }

  /** The heading comes again whenever a column has to widen. */
  private void table(List<JsonNode> records, StringBuilder lines) {
    if (records.isEmpty()) {
      return;
    }
    List<List<String>> rows =
        records.stream()
            .map(
                json ->
                    columns.stream()
                        .map(
                            column ->
                                SafeText.visible(ShownColumn.text(column.value().apply(json))))
                        .toList())
            .toList();
    int[] before = widths.clone();
    for (List<String> row : rows) {
      for (int i = 0; i < widths.length - 1; i++) {
        widths[i] = Math.max(widths[i], Math.min(MAX_TABLE_WIDTH, row.get(i).length()));
      }
    }
    if (!begun || !Arrays.equals(before, widths)) {
      begun = true;
      line(columns.stream().map(column -> SafeText.visible(column.title())).toList(), lines);
    }
    rows.forEach(row -> line(row, lines));
  }

  private void line(List<String> cells, StringBuilder lines) {
    StringBuilder line = new StringBuilder();
    for (int i = 0; i < cells.size(); i++) {
      line.append(cells.get(i))
          .append(" ".repeat(2 + Math.max(0, widths[i] - cells.get(i).length())));
    }
    lines.append(line.toString().stripTrailing()).append('\n');
  }
}
