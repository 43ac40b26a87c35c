package io.kinestream.datasets.labels;

import io.kinestream.datasets.csv.CsvTokenizer;
import io.kinestream.datasets.csv.NumberStyle;
import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.names.Subjects;
import io.kinestream.datasets.reading.ClockUnit;
import io.kinestream.datasets.reading.FileRecording;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.source.Extensions;
import io.kinestream.datasets.table.Columns;
import io.kinestream.datasets.table.Table;
import io.kinestream.datasets.time.Dates;
import io.kinestream.models.InputException;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A table of start, end and label, and perhaps of the subject and session that each row is for. */
public final class LabelSpans {
  private static final int MAX_ROWS = 1_000_000;
  private static final long SLACK_MICROS = 1_000_000;
  private static final Pattern START =
      Pattern.compile("(time)?(start|begin|from|onset)(time)?([mnu]?s|sec|seconds)?");
  private static final Pattern END =
      Pattern.compile("(time)?(end|stop|to|offset|finish)(time)?([mnu]?s|sec|seconds)?");

  private final Table table;
  private final Reading reading;
  private final List<Row> rows = new ArrayList<>();
  private @Nullable ClockUnit stated;

  /** A label from its start up to but excluding its end. */
  public record Span(long startMicros, long endMicros, String label) {}

  private record Row(
      String subject, String session, double start, double end, String label, long line) {
    boolean isFor(StreamId stream, Extensions extensions) {
      return (subject.isEmpty() || Subjects.areAlike(subject, stream.subject()))
          && (session.isEmpty() || extensions.removeFrom(session).equals(stream.session()));
    }
  }

  public static boolean fits(Table table) {
    return find(table, START) >= 0 && find(table, END) >= 0 && table.findAny(Columns.LABELS) >= 0;
  }

  private static int find(Table table, Pattern name) {
    return table
        .guessable()
        .filter(column -> name.matcher(NameMatching.plain(table.names.get(column))).matches())
        .findFirst()
        .orElse(-1);
  }

  LabelSpans(Table table, Reading reading) {
    this.table = table;
    this.reading = reading;
    if (!fits(table) || table.sample.isEmpty()) {
      throw table.headerError(
          "a file of labels needs the columns start, end and label, and at least one row. Its columns are "
              + NameMatching.some(table.titles)
              + ".");
    }
    int start = find(table, START);
    int end = find(table, END);
    int label = table.findAny(Columns.LABELS);
    int subject = table.findAny(Columns.SUBJECTS);
    int session = table.findAny(List.of("session", "file", "filename", "recording"));
    stated = table.clockUnitOf(start);
    try (CsvTokenizer in = table.open()) {
      while (table.advance(in)) {
        Row row =
            new Row(
                subject < 0 ? "" : in.name(subject),
                session < 0 ? "" : in.name(session),
                time(in, start),
                time(in, end),
                in.name(label),
                in.line());
        if (row.end < row.start) {
          throw in.error("the end is before the start.");
        }
        if (!in.isEmpty(table.names.size())) {
          throw in.error("the row has more cells than the header.");
        }
        if (rows.size() == MAX_ROWS) {
          throw in.error(
              "there are more than " + MAX_ROWS + " rows of labels, which is the limit.");
        }
        reading.sawLabel(row.label, in);
        rows.add(row);
      }
    }
  }

  private double time(CsvTokenizer in, int column) {
    double value = in.number(column, table.numbers);
    if (Double.isNaN(value)) {
      throw in.error("the " + table.names.get(column) + " is missing.");
    }
    if (value != NumberStyle.TEXT) {
      return value;
    }
    if (reading.options.timeFormat == null && !Dates.looksLikeOne(in.text(column))) {
      throw in.error(
          NameMatching.quoted(in.text(column)) + " " + table.numbers.complaint(in.text(column)));
    }
    stated = ClockUnit.MICROSECONDS;
    return (double)
        new Dates(reading, null, () -> table.dateOrder(find(table, START), false, reading))
            .micros(in.text(column), in);
  }

  /** The recordings that the rows are for, with these labels. */
  Map<StreamId, FileRecording> apply(List<FileRecording> recordings) {
    boolean dated =
        stated == null
            ? ClockUnit.ofEpoch(rows.get(0).start) != null
            : ClockUnit.isEpoch(rows.get(0).start * stated.micros);
    Map<List<String>, List<Row>> byOwner =
        rows.stream()
            .collect(
                Collectors.groupingBy(
                    row -> List.of(row.subject, row.session),
                    LinkedHashMap::new,
                    Collectors.toList()));
    Map<StreamId, List<Row>> byStream = new HashMap<>();
    for (List<Row> owned : byOwner.values()) {
      Row first = owned.get(0);
      List<StreamId> streams =
          recordings.stream()
              .map(Recording::stream)
              .filter(stream -> first.isFor(stream, reading.extensions))
              .toList();
      if (streams.stream().anyMatch(stream -> stream.subject().equals(first.subject))) {
        streams =
            streams.stream().filter(stream -> stream.subject().equals(first.subject)).toList();
      }
      if (streams.isEmpty()) {
        reading.warn(
            place(first)
                + ": the data has no recording of "
                + NameMatching.quoted((first.subject + " " + first.session).strip())
                + ".");
      } else if (streams.size() > 1 && !dated) {
        throw new InputException(
            place(first)
                + ": the row could be for any of "
                + streams.size()
                + " recordings. Add a subject or session column.");
      }
      streams.forEach(
          stream -> byStream.computeIfAbsent(stream, key -> new ArrayList<>()).addAll(owned));
    }
    Map<StreamId, FileRecording> labelled = new HashMap<>();
    for (FileRecording recording : recordings) {
      List<Row> own = byStream.get(recording.stream());
      if (own != null) {
        labelled.put(
            recording.stream(),
            new Relabelled(recording, (first, last) -> place(recording, own, first, last)));
      }
    }
    return labelled;
  }

  private String place(Row row) {
    return table.source + ", line " + row.line;
  }

  /** Puts rows on a recording's clock, given the times of its first sample and of its end. */
  private LabelTrack place(FileRecording recording, List<Row> own, long first, long last) {
    double latest = own.stream().mapToDouble(Row::end).max().orElse(0);
    ClockUnit unit = stated != null ? stated : ClockUnit.ofEpoch(latest);
    if (unit == null) {
      // Bare numbers are seconds, unless only the time column's own unit makes them fit.
      unit =
          latest * 1e6 > 30.0 * (ClockUnit.isEpoch((double) first) ? last - first : last)
              ? recording.clockUnit()
              : ClockUnit.SECONDS;
    }
    double scale = unit.micros;
    double earliest = own.stream().mapToDouble(Row::start).min().orElse(0);
    boolean fitsLength =
        earliest * scale < first - SLACK_MICROS && latest * scale <= last - first + SLACK_MICROS;
    boolean fromStart =
        !ClockUnit.isEpoch(latest * scale) && (latest * scale <= first || fitsLength);
    long origin = fromStart ? first : 0;
    reading.assume(
        "The labels in "
            + table.source.name()
            + " are "
            + (fromStart
                ? "in " + unit + " from the recording's start."
                : "on the recording's clock."));
    List<Span> spans = new ArrayList<>();
    Row furthest = null;
    for (Row row : own.stream().sorted(Comparator.comparingDouble(Row::start)).toList()) {
      if (furthest != null && row.start < furthest.end && !row.label.equals(furthest.label)) {
        throw new InputException(
            place(row)
                + ": "
                + NameMatching.quoted(row.label)
                + " overlaps "
                + NameMatching.quoted(furthest.label)
                + " of line "
                + furthest.line
                + ".");
      }
      furthest = furthest == null || row.end > furthest.end ? row : furthest;
      Span span =
          new Span(
              origin + Math.round(row.start * scale),
              origin + Math.round(row.end * scale),
              row.label);
      if (span.endMicros > first && span.startMicros < last) {
        spans.add(span);
      }
    }
    if (spans.isEmpty()) {
      reading.warn(
          "No label in "
              + table.source
              + " falls within session "
              + recording.stream().session()
              + ". Check their clock, unit and time zone.");
    }
    return track(spans);
  }

  /** The track of spans, with the time between them unlabelled. */
  public static LabelTrack track(List<Span> spans) {
    LabelTrack.Builder track = new LabelTrack.Builder();
    long end = Long.MIN_VALUE;
    for (Span span : spans.stream().sorted(Comparator.comparingLong(Span::startMicros)).toList()) {
      if (span.startMicros > end) {
        track.mark(end, LabelTrack.UNLABELLED);
      }
      track.mark(span.startMicros, span.label);
      end = Math.max(end, span.endMicros);
    }
    track.mark(end, LabelTrack.UNLABELLED);
    return track.build();
  }
}
