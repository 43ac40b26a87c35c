package io.kinestream.datasets.table;

import io.kinestream.datasets.csv.CsvTokenizer;
import io.kinestream.datasets.csv.ExactText;
import io.kinestream.datasets.csv.NumberStyle;
import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.reading.ClockUnit;
import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.time.DateOrder;
import io.kinestream.datasets.time.LocalClock;
import io.kinestream.models.InputException;
import io.kinestream.models.signal.Units;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A file of delimited text whose separator, header and number style have been found. */
public final class Table {
  private static final Pattern NAME_AND_UNIT =
      Pattern.compile("(.*?\\S)\\s*[(\\[](.*)[)\\]]", Pattern.DOTALL);

  public final Source source;
  public final TableForm form;

  /** The header's cells as written. */
  public final List<String> titles = new ArrayList<>();

  /** What the titles stand for, without their units; empty for a column that is left out. */
  public final List<String> names = new ArrayList<>();

  /** Each column's unit, from its title or a row of units; empty if there is none. */
  public final List<String> units = new ArrayList<>();

  /** The first rows of data. */
  public final List<HeaderDetector.Row> sample;

  public final NumberStyle numbers;
  final long headerLine;
  private final byte separator;
  private final byte terminator;
  private @Nullable DateOrder dateOrder;
  private @Nullable InputException dateDoubt;
  private final @Nullable Charset encoding;
  private final byte[][] headerCells;

  /** Reads the start of a file, or returns null if it holds no text. */
  public static @Nullable Table of(Source source, ReadOptions options) {
    return of(source, options, new TableForm(""));
  }

  /** The same, for a table of which something is known. */
  public static @Nullable Table of(Source source, ReadOptions options, TableForm form) {
    HeaderDetector detector = HeaderDetector.of(source, options.encoding, form.start);
    return detector.rows.isEmpty() ? null : new Table(source, options, form, detector);
  }

  private Table(Source source, ReadOptions options, TableForm form, HeaderDetector detector) {
    this.source = source;
    this.form = form;
    encoding = options.encoding;
    separator = detector.separator;
    terminator = detector.terminator;
    int header = detector.header();
    if (detector.rows.get(0).cells().stream()
        .anyMatch(cell -> cell.chars().anyMatch(letter -> letter < '\t'))) {
      throw new InputException(source + " is not a text file.");
    }
    int first = header + 1;
    boolean onlyTitles =
        header < 0 || detector.rows.get(header).cells().size() < detector.width() - 1;
    List<String> guessed =
        !form.titles.isEmpty()
            ? form.titles
            : onlyTitles
                ? GuessedHeader.of(
                    detector.rows.stream().filter(row -> row.numbers() > 1).toList(),
                    detector.width(),
                    options.rateHz > 0)
                : List.of();
    if (!guessed.isEmpty()) {
      guessed.forEach(this::addColumn);
      headerCells = new byte[0][];
      first = 0;
      while (form.titles.isEmpty()
          && (detector.rows.get(first).numbers() < 2
              || detector.rows.get(first).cells().size() < guessed.size())) {
        first++;
      }
      headerLine = detector.rows.get(first).position().line();
    } else if (header < 0) {
      throw new InputException(
          source
              + ", line "
              + detector.rows.get(0).position().line()
              + ": no row names the columns. Add a header such as subject,time,acc_x,acc_y,acc_z,label.");
    } else {
      headerLine = detector.rows.get(header).position().line();
      headerCells = readHeader(detector.rows.get(header).position());
    }
    while (guessed.isEmpty()
        && first < Math.min(header + 4, detector.rows.size())
        && detector.rows.get(first).numbers() == 0) {
      List<String> cells = detector.rows.get(first++).cells();
      for (int cell = 0; cell < Math.min(cells.size(), units.size()); cell++) {
        String unit = cells.get(cell).replaceAll("^[(\\[](.*)[)\\]]$", "$1");
        if (units.get(cell).isEmpty() || Units.isKnown(unit)) {
          units.set(cell, unit);
        }
      }
    }
    sample = new ArrayList<>(detector.rows.subList(first, detector.rows.size()));
    numbers = options.numbers == null ? numberStyle() : options.numbers;
  }

  private byte[][] readHeader(CsvTokenizer.Position position) {
    try (CsvTokenizer rows = open(position)) {
      rows.next();
      byte[][] cells = new byte[rows.size()][];
      for (int cell = 0; cell < rows.size(); cell++) {
        cells[cell] = rows.bytes(cell);
        addColumn(
            cell == 0 ? rows.text(cell).replaceFirst("^(#|//)\\s*(?=\\S)", "") : rows.text(cell));
      }
      return cells;
    }
  }

  public boolean isHeaderless() {
    return headerCells.length == 0;
  }

  /** Tells the user how a layout that the file does not state was read. */
  public void noteGuesses(Reading reading) {
    if (isHeaderless() && (form.titles.isEmpty() || form.guessed)) {
      reading.warn(
          source
              + " has no header. Its columns were taken as "
              + String.join(", ", titles)
              + (form.scale == 1
                  ? ""
                  : ", with " + NameMatching.number(1 / form.scale) + " counts to the g")
              + ".");
    }
    if (terminator != 0) {
      reading.warn(
          source + ": the \"" + (char) terminator + "\" that closes each row was left out.");
    }
  }

  /** The order of day and month in the table, found once from one of its columns. */
  public synchronized DateOrder dateOrder(int column, boolean consecutive, Reading reading) {
    if (dateDoubt != null) {
      throw dateDoubt;
    }
    if (dateOrder == null) {
      try {
        dateOrder =
            DateOrder.of(() -> open().upToCut(), this::advance, column, consecutive, reading);
      } catch (InputException e) {
        dateDoubt = e;
        throw e;
      }
    }
    return dateOrder;
  }

  /** The clock of its dates that name no zone. */
  public LocalClock localClock(Reading reading) {
    return new LocalClock(source, form.offset, form.deviceClock, reading);
  }

  /** The unit of time that a column's title or its row of units gives, if any. */
  public @Nullable ClockUnit clockUnitOf(int column) {
    if (NameMatching.plain(names.get(column)).equals("sampletimefine")) {
      return ClockUnit.MICROSECONDS;
    }
    return NameMatching.words(titles.get(column) + " " + units.get(column)).stream()
        .map(ClockUnit::named)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private void addColumn(String written) {
    titles.add(written);
    String title = form.meaning.apply(written);
    if (ExactText.isChannel(title)) {
      int unit = title.endsWith(")") ? title.lastIndexOf(" (") : -1;
      names.add(ExactText.unescape(title.substring(1, unit < 0 ? title.length() : unit)));
      units.add(unit < 0 ? "" : ExactText.unescape(title.substring(unit + 2, title.length() - 1)));
      return;
    }
    Matcher split = NAME_AND_UNIT.matcher(title);
    // An index, as in "emg[2]", is part of the name.
    boolean hasUnit =
        title.length() < 200 && split.matches() && !split.group(2).matches("\\d+|[xyzwXYZW]");
    names.add(hasUnit ? split.group(1) : title);
    units.add(hasUnit ? split.group(2).strip() : "");
  }

  private NumberStyle numberStyle() {
    NumberStyle style = NumberStyle.EITHER;
    boolean anyComma =
        sample.stream()
            .anyMatch(row -> row.cells().stream().anyMatch(cell -> cell.indexOf(',') >= 0));
    if (!anyComma && separator == ',') {
      return NumberStyle.POINT;
    }
    for (HeaderDetector.Row row : sample) {
      for (int cell = 0; cell < Math.min(row.cells().size(), names.size()); cell++) {
        String text = row.cells().get(cell);
        NumberStyle proved = NumberStyle.provedBy(text);
        if (proved == NumberStyle.EITHER
            || proved == style
            || Columns.holdsNames(names.get(cell))) {
          continue;
        }
        if (style != NumberStyle.EITHER) {
          throw new InputException(
              source
                  + ", line "
                  + row.position().line()
                  + ": "
                  + NameMatching.quoted(text)
                  + " has another decimal mark than the numbers before it. Use either points or commas.");
        }
        style = proved;
      }
      if (!anyComma && style == NumberStyle.POINT) {
        break;
      }
    }
    return style;
  }

  public CsvTokenizer open(CsvTokenizer.Position from) {
    return new CsvTokenizer(source, encoding, separator, from).endingIn(terminator);
  }

  /** Opens the file at its first row of data, which it must have. */
  public CsvTokenizer open() {
    return open(sample.get(0).position());
  }

  /** Moves to the next row of data, past comments and the headers of files joined end to end. */
  public boolean advance(CsvTokenizer rows) {
    while (rows.next()) {
      boolean comment =
          rows.size() == 1 && names.size() > 1 && rows.roughText(0).matches("(#|//|```).*");
      boolean header =
          !isHeaderless()
              && rows.holds(0, headerCells[0])
              && (names.size() == 1 || rows.holds(1, headerCells[1]));
      if (!comment && !header) {
        return true;
      }
    }
    return false;
  }

  /** Drops all of the sample but its first row, since a data set may have many thousand files. */
  public void forgetSample() {
    sample.subList(Math.min(1, sample.size()), sample.size()).clear();
  }

  /** The column with a name, whatever its case and punctuation, or -1. */
  public int find(String name) {
    int exact = titles.indexOf(name);
    if (exact >= 0) {
      return exact;
    }
    String plain = NameMatching.plain(name);
    return guessable()
        .filter(
            column ->
                NameMatching.plain(names.get(column)).equals(plain)
                    || NameMatching.plain(titles.get(column)).equals(plain))
        .findFirst()
        .orElse(-1);
  }

  /** Whether the header says that a column is a channel, whatever its name suggests. */
  boolean isExactChannel(int column) {
    return ExactText.isChannel(titles.get(column));
  }

  /** The columns whose names may give them a role. */
  public IntStream guessable() {
    return IntStream.range(0, names.size()).filter(column -> !isExactChannel(column));
  }

  /** The column with the first of these names that the table has, or -1. */
  public int findAny(List<String> plainNames) {
    List<String> plain =
        IntStream.range(0, names.size())
            .mapToObj(column -> isExactChannel(column) ? "" : NameMatching.plain(names.get(column)))
            .toList();
    return plainNames.stream()
        .mapToInt(plain::indexOf)
        .filter(column -> column >= 0)
        .findFirst()
        .orElse(-1);
  }

  /** A column's cells in the sample, without the empty ones. */
  Stream<String> sampleOf(int column) {
    return sample.stream()
        .filter(row -> column < row.cells().size())
        .map(row -> row.cells().get(column))
        .filter(cell -> !cell.isEmpty());
  }

  public InputException headerError(String problem) {
    return new InputException(source + ", line " + headerLine + ": " + problem);
  }
}
