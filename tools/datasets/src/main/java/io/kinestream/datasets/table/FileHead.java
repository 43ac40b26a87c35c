package io.kinestream.datasets.table;

import io.kinestream.datasets.csv.CsvTokenizer;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.InputException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A file's first lines that are not blank, by which a maker's table is known. There are none if the
 * file cannot be read.
 */
public record FileHead(Source source, List<Line> lines) {
  private static final int LINES = 200;

  /** A line, split at semicolons or tabs if it has any, and else at commas. */
  public record Line(CsvTokenizer.Position position, byte separator, List<String> cells) {
    private static Line of(CsvTokenizer in) {
      String text = in.roughText(0);
      char separator = text.contains(";") ? ';' : text.contains("\t") ? '\t' : ',';
      return new Line(
          in.position(),
          (byte) separator,
          Arrays.stream(text.replace("\"", "").replace("\0", "").split(String.valueOf(separator)))
              .map(String::strip)
              .toList());
    }

    /** A cell's text, which is empty beyond the last. */
    public String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    /** A cell's number, which is not finite if it has none. */
    public double number(int column) {
      return GuessedHeader.number(cell(column));
    }

    /** Whether three cells from this one on are whole numbers. */
    public boolean hasCountsAt(int column) {
      return IntStream.range(column, column + 3).allMatch(at -> cell(at).matches("-?\\d{1,6}"));
    }
  }

  public static FileHead of(Source source, @Nullable Charset encoding) {
    List<Line> lines = new ArrayList<>();
    try (CsvTokenizer in = CsvTokenizer.ofLines(source, encoding)) {
      while (lines.size() < LINES && in.next()) {
        lines.add(Line.of(in));
      }
    } catch (InputException reportedWhenRead) {
      return new FileHead(source, lines);
    }
    return new FileHead(source, lines);
  }

  /** The first line in which some word matches an expression. */
  public Optional<Line> lineWith(String regex) {
    Pattern pattern = Pattern.compile(regex);
    Predicate<String> matches =
        cell ->
            !cell.isEmpty()
                && Character.isLetter(cell.charAt(0))
                && pattern.matcher(cell).matches();
    return lines.stream().filter(line -> line.cells.stream().anyMatch(matches)).findFirst();
  }

  /** Whether most lines hold three numbers or more, as no prose does. */
  public boolean isMostlyNumbers() {
    long numeric =
        lines.stream()
            .filter(line -> String.join(" ", line.cells).matches("(\\P{L}*+[eET]?+){0,12}+"))
            .filter(line -> String.join(" ", line.cells).split("\\s+", -1).length >= 3)
            .count();
    return 2 * numeric > lines.size();
  }

  /** The median length of the vectors in three columns, less a centre; 0 if there are none. */
  public static double medianNorm(List<Line> rows, int column, double centre) {
    double[] norms =
        rows.stream()
            .mapToDouble(
                row ->
                    Math.sqrt(
                        IntStream.range(column, column + 3)
                            .mapToDouble(axis -> Math.pow(row.number(axis) - centre, 2))
                            .sum()))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return norms.length == 0 ? 0 : norms[norms.length / 2];
  }
}
