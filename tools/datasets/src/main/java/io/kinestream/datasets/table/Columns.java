package io.kinestream.datasets.table;

import io.kinestream.datasets.csv.CsvTokenizer;
import io.kinestream.datasets.csv.NumberStyle;
import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.time.Dates;
import io.kinestream.models.signal.Channel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What each column of a table is for. A column that the table lacks has the index -1. */
public final class Columns {
  public static final List<String> SUBJECTS =
      List.of(
          "subject",
          "subjectid",
          "subjectname",
          "subjectno",
          "subjectnumber",
          "subj",
          "participant",
          "participantid",
          "user",
          "userid",
          "wearer",
          "person",
          "personid",
          "patient",
          "patientid");
  public static final List<String> LABELS =
      List.of(
          "label",
          "labels",
          "activity",
          "activitylabel",
          "activityname",
          "activityid",
          "activitycode",
          "class",
          "classlabel",
          "labelname",
          "labelid",
          "act",
          "annotation",
          "mode");

  /** Numbers that describe a row instead of measuring the wearer. A model could cheat with them. */
  private static final Pattern BOOKKEEPING =
      Pattern.compile(
          "|id|index|idx|row|n|no|unnamed\\d*|indexlevel\\d+|(sample|frame|packet|row|seq|sequence)(s|id|no|number|index|count|counter)?|counter"
              + "|(session|trial|recording|experiment|exp|run|device|sensor|circuit|label|class)(id|no|number|name)?|target|(gait)?phase"
              + "|.*(heelcontact|toeoff)(trigger)?|battery.*|status");

  private static final Pattern TIME =
      Pattern.compile(
          "(sample|sensor|phone|header|system|host|device|local|utc|unix|epoch|elapsed|rel|relative|abs|absolute|logging|event|seconds)*"
              + "(time|timestamp|timestamps|datetime|date|epoch|epoc|elapsed|t|ts|seconds|secs?|millis|milliseconds|ms|micros|nanos|zeit|temps|tiempo)"
              + "(stamp|fine|unix|utc|iso|local|epoch|elapsed|sincestart|cal|in)*(s|secs?|seconds|[mnuµμ]s(ec)?|(milli|micro|nano)(s|seconds)|min|minutes)?");
  private static final Pattern TRIAL =
      Pattern.compile(
          "(session|trial|recording|experiment|exp|run|device|circuit)(id|no|number|name)?");
  private static final Pattern SHIMMER = Pattern.compile("(?i)^Shimmer_[0-9a-f]{4}_|_CAL$");

  public final Table table;
  public final int subject;
  public final int session;
  public final int time;
  public final int date;
  public final int label;

  /** Whether the time column holds dates or times of day, not numbers. */
  public final boolean hasDates;

  /** The dates that tell what the time column's numbers mean, if they need that. */
  public final @Nullable WallClock wall;

  /** A column that numbers trials or devices, and that no option has given a role. */
  public final int trial;

  /** Whether a column that is no channel goes round a few values, as interleaved subjects would. */
  public final boolean alternates;

  /** Whether most rows lack cells, so that the header is at fault and not a logger. */
  private final boolean mostlyShort;

  /** The columns that hold samples. */
  public final List<Integer> channels = new ArrayList<>();

  /** The table's names without a device's decoration. */
  public final List<String> names;

  public Columns(Table table, Reading reading) {
    this.table = table;
    ReadOptions options = reading.options;
    boolean shimmer =
        table
            .guessable()
            .anyMatch(column -> table.names.get(column).matches("(?i).*_Timestamp\\w*_CAL"));
    names = shimmer ? withoutDevice(table.names) : table.names;
    subject = choose(options.subjectColumn, "--subject-column", table.findAny(SUBJECTS));
    session =
        choose(
            options.sessionColumn,
            "--session-column",
            table.form.sessionTitle.isEmpty() ? -1 : table.find(table.form.sessionTitle));
    label = choose(options.labelColumn, "--label-column", table.findAny(LABELS));
    int named = likeliestTime();
    time =
        choose(
            options.timeColumn,
            "--time-column",
            named < 0 && options.rateHz == 0 ? datedColumn() : named);
    hasDates = time >= 0 && mostly(time, Columns::isDate);
    wall =
        time < 0 || hasDates || options.timeColumn != null ? null : WallClock.beside(table, time);
    boolean timeOfDay = time >= 0 && mostly(time, Dates::isTimeOfDay);
    date = timeOfDay && table.find("date") != time ? table.find("date") : -1;
    List<String> unused = new ArrayList<>();
    for (int column = 0; column < names.size(); column++) {
      if (List.of(subject, session, label, time, date).contains(column)) {
        continue;
      }
      if (isChannel(column, reading)) {
        channels.add(column);
      } else if (!names.get(column).isEmpty()) {
        unused.add(table.titles.get(column));
      }
    }
    if (!unused.isEmpty()) {
      reading.assume("These columns are not channels: " + NameMatching.some(unused) + ".");
    }
    List<Integer> spare =
        IntStream.range(0, names.size())
            .filter(column -> !channels.contains(column) && !isTime(column))
            .filter(column -> !List.of(subject, session, label, time).contains(column))
            .boxed()
            .toList();
    trial =
        spare.stream()
            .filter(column -> TRIAL.matcher(NameMatching.plain(names.get(column))).matches())
            .findFirst()
            .orElse(-1);
    alternates = spare.stream().anyMatch(this::goesRound);
    mostlyShort =
        !channels.isEmpty()
            && 2
                    * table.sample.stream()
                        .filter(
                            row ->
                                row.cells().size() > channels.get(0)
                                    && row.cells().size() < needed())
                        .count()
                > table.sample.size();
  }

  /** Judges a column by its first few cells, of which any may be a slip. */
  private boolean mostly(int column, Predicate<String> test) {
    List<String> cells = table.sampleOf(column).limit(5).toList();
    return 2 * cells.stream().filter(test).count() > cells.size();
  }

  private static boolean isDate(String cell) {
    return Dates.isAllDigits(cell)
        || (GuessedHeader.number(cell) == NumberStyle.TEXT
            && (cell.matches(".*\\d:\\d.*") || Dates.looksLikeOne(cell)));
  }

  /** The first column that is a clock by its cells alone, as a data frame's index often is. */
  private int datedColumn() {
    return table
        .guessable()
        .filter(column -> column != subject && column != label)
        .filter(column -> mostly(column, cell -> cell.contains(":") && Dates.looksLikeOne(cell)))
        .filter(column -> table.sampleOf(column).distinct().limit(2).count() > 1)
        .findFirst()
        .orElse(-1);
  }

  private boolean goesRound(int column) {
    List<String> cells = table.sampleOf(column).toList();
    long changes =
        IntStream.range(1, cells.size())
            .filter(row -> !cells.get(row).equals(cells.get(row - 1)))
            .count();
    return 2 * changes > cells.size() && 3L * Set.copyOf(cells).size() <= cells.size();
  }

  private int needed() {
    return Math.max(Math.max(time, subject), channels.get(channels.size() - 1)) + 1;
  }

  /** Whether a header cell names the time, the subject or the label. */
  public static boolean isKnown(String title) {
    return title.length() < 60
        && (holdsNames(title) || TIME.matcher(NameMatching.plain(title)).matches());
  }

  static boolean holdsNames(String title) {
    String plain = NameMatching.plain(title);
    return SUBJECTS.contains(plain) || LABELS.contains(plain);
  }

  private static List<String> withoutDevice(List<String> names) {
    String stamp =
        names.stream().filter(name -> name.matches("(?i).*_Timestamp.*")).findFirst().orElseThrow();
    String device = stamp.replaceFirst("(?i)Timestamp.*", "");
    return names.stream()
        .map(
            name ->
                SHIMMER
                    .matcher(name.startsWith(device) ? name.substring(device.length()) : name)
                    .replaceAll(""))
        .toList();
  }

  private int choose(@Nullable String wanted, String option, int detected) {
    if (wanted == null) {
      return detected;
    }
    int column = table.find(wanted);
    if (column < 0 && !wanted.equalsIgnoreCase(ReadOptions.NO_COLUMN)) {
      throw table.headerError(
          option
              + " names "
              + NameMatching.quoted(wanted)
              + ", but the columns are "
              + NameMatching.some(table.titles)
              + ".");
    }
    return column;
  }

  private boolean isTime(int column) {
    return !table.isExactChannel(column)
        && names.get(column).length() < 60
        && TIME.matcher(NameMatching.plain(names.get(column))).matches();
  }

  /** Prefers a column called time, then a clock to a stopwatch, and numbers to dates. */
  private int likeliestTime() {
    int best = -1;
    int bestRank = Integer.MIN_VALUE;
    for (int column = 0; column < names.size(); column++) {
      if (isTime(column)) {
        String plain = NameMatching.plain(names.get(column));
        int rank =
            (NameMatching.plain(table.titles.get(column)).equals("time") ? 8 : 0)
                + (plain.matches(".*(time|epoc).*") && !plain.contains("elapsed") ? 4 : 0)
                + (mostly(column, Dates::looksLikeOne) ? 0 : 2)
                - (table.sampleOf(column).distinct().limit(2).count() < 2 ? 16 : 0)
                - (plain.equals("date") ? 1 : 0);
        if (rank > bestRank) {
          best = column;
          bestRank = rank;
        }
      }
    }
    return best;
  }

  private boolean isChannel(int column, Reading reading) {
    String name = names.get(column);
    String title = table.titles.get(column);
    if (reading.channels.isIgnored(name, title)) {
      return false;
    }
    if (reading.channels.isAskedFor(name, title) || table.isExactChannel(column)) {
      return true;
    }
    String plain = NameMatching.plain(name);
    if (plain.matches("sensor|sensor(type|name|id)|type")
        && table.sampleOf(column).distinct().count() > 1) {
      throw table.headerError(
          "the column "
              + NameMatching.quoted(title)
              + " suggests that the rows come from several sensors. Give each sensor its own columns or its own file, or leave the column out with --ignore-columns.");
    }
    if (isTime(column) || holdsNames(name) || BOOKKEEPING.matcher(plain).matches()) {
      return false;
    }
    // A sensor's column stays a channel whatever it holds, so that bad cells are reported.
    Channel channel = Channel.of(name);
    return !channel.axis().isEmpty()
        || channel.kind() != Channel.Kind.OTHER
        || holdsNumbers(column);
  }

  private boolean holdsNumbers(int column) {
    double[] values =
        table
            .sampleOf(column)
            .mapToDouble(
                cell ->
                    NumberStyle.provedBy(cell) == NumberStyle.COMMA
                        ? 0
                        : NumberStyle.POINT.parse(cell))
            .filter(value -> !Double.isNaN(value))
            .limit(20)
            .toArray();
    if (values.length > 0) {
      return 2 * Arrays.stream(values).filter(Double::isFinite).count() >= values.length;
    }
    try (CsvTokenizer rows = table.open().upToCut()) {
      while (table.advance(rows)) {
        double value = rows.number(column, table.numbers);
        if (!Double.isNaN(value)) {
          return value != NumberStyle.TEXT
              || rows.number(column, NumberStyle.POINT) != NumberStyle.TEXT;
        }
      }
    }
    return false;
  }

  /** Refuses a row whose cells do not line up with the header. Only a last label may be absent. */
  public void checkWidth(CsvTokenizer rows) {
    int width = names.size();
    boolean wrong = rows.size() < needed() && mostlyShort;
    for (int cell = width; cell < rows.size(); cell++) {
      wrong |= !rows.isEmpty(cell);
    }
    if (wrong || (table.titles.get(width - 1).isEmpty() && !rows.isEmpty(width - 1))) {
      throw rows.error(
          "the row has "
              + rows.size()
              + " cells, but the header names "
              + table.titles.stream().filter(title -> !title.isEmpty()).count()
              + " columns."
              + (rows.size() >= width
                  ? " A cell that holds the separator, such as a decimal comma, needs quotation marks."
                  : ""));
    }
  }

  /**
   * Whether a logger or a copy did not finish this row. One that ends after whole sensors only
   * lacks the others, unless the file ends in it.
   */
  public boolean isCutShort(CsvTokenizer rows) {
    if (rows.size() >= needed()) {
      return !table.form.titles.isEmpty() && rows.size() < names.size() && rows.isUnfinished();
    }
    long values = channels.stream().filter(column -> column < rows.size()).count();
    boolean wholeSensors = values > 0 && values % 3 == 0 && rows.size() > Math.max(time, subject);
    return rows.isUnfinished() || !(mostlyShort || wholeSensors);
  }

  /** Whether there is neither a time nor a subject, as in the files of public data sets. */
  public boolean isBare() {
    return time < 0 && subject < 0;
  }
}
