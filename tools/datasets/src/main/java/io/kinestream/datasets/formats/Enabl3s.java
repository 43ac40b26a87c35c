package io.kinestream.datasets.formats;

import io.kinestream.datasets.csv.CsvTokenizer;
import io.kinestream.datasets.csv.NumberStyle;
import io.kinestream.datasets.reading.Format;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.reading.Trigger;
import io.kinestream.datasets.samples.Clock;
import io.kinestream.datasets.samples.Preset;
import io.kinestream.datasets.samples.TableLayout;
import io.kinestream.datasets.samples.TableRecording;
import io.kinestream.datasets.simulator.LocomotionMode;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.table.Columns;
import io.kinestream.datasets.table.Table;
import io.kinestream.models.InputException;
import io.kinestream.models.spi.GaitEvent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The conventions of the ENABL3S data set (Hu, Rouse and Hargrove, 2018). */
final class Enabl3s implements TableLayout {
  private static final double RATE_HZ = 1000;

  private static final List<String> MODES =
      Arrays.stream(LocomotionMode.values())
          .sorted(Comparator.comparingInt(LocomotionMode::code))
          .map(LocomotionMode::label)
          .toList();

  /** Columns that list row numbers, in the order of a post file. */
  private static final List<String> EVENT_COLUMNS =
      List.of("Right_Heel_Contact", "Right_Toe_Off", "Left_Heel_Contact", "Left_Toe_Off");

  private static final double CLIP_RATE_HZ = 250;
  private static final List<String> PHASES =
      List.of("loading_response", "mid_stance", "terminal_stance", "pre_swing", "swing");
  private static final Pattern SUBJECT = Pattern.compile("(?i).*(?<![a-z])(AB\\d+).*");
  private static final Pattern CIRCUIT = Pattern.compile("(?i)(.*Circuit_\\d+)_(raw|post)");

  @Override
  public @Nullable Preset presetOf(Columns columns, Reading reading) {
    Format format = reading.options.format;
    if (format == null ? !(columns.isBare() && fits(columns.table)) : !format.isEnabl3s()) {
      return null;
    }
    if (!fits(columns.table)) {
      throw columns.table.headerError(
          "the columns are not those of ENABL3S, such as Right_Shank_Ax and Mode. Check --format.");
    }
    return preset(columns);
  }

  private static boolean fits(Table table) {
    return table.find("Mode") >= 0
        && table.names.stream()
            .anyMatch(name -> name.matches("(?i)((Right|Left)_(Shank|Thigh)|Waist)_[AG][xyz]"));
  }

  private static Preset preset(Columns columns) {
    Table table = columns.table;
    Matcher subject = SUBJECT.matcher(table.source.path());
    boolean clip = table.find("phase") >= 0 && !CIRCUIT.matcher(table.source.stem()).matches();
    boolean post = table.find(EVENT_COLUMNS.get(0)) >= 0;
    List<String> labels =
        columns.label == table.find("Mode")
            ? MODES
            : columns.label == table.find("phase") ? PHASES : List.of();
    return new Preset(
        clip ? "ENABL3S clips with gait phases" : post ? "ENABL3S post" : "ENABL3S raw",
        clip ? CLIP_RATE_HZ : RATE_HZ,
        subject.matches() ? subject.group(1) : null,
        Preset.numbered(labels, 0),
        name -> post ? postUnit(name) : "");
  }

  private static String postUnit(String name) {
    return name.matches(".*_A[xyz]")
        ? "g"
        : name.matches(".*_(G[xyz]|Velocity)")
            ? "deg/s"
            : name.matches(".*_(Ankle|Knee)") ? "deg" : "";
  }

  /** Where there are circuits, keeps one kind of file, and drops features and other extras. */
  @Override
  public List<Source> choose(List<Source> sources, Reading reading) {
    Format format = reading.options.format;
    Map<Boolean, List<Source>> byRawness =
        sources.stream()
            .filter(source -> CIRCUIT.matcher(source.stem()).matches())
            .collect(
                Collectors.groupingBy(
                    source -> source.stem().toLowerCase(Locale.ROOT).endsWith("raw")));
    boolean named = format == Format.ENABL3S_RAW || format == Format.ENABL3S_POST;
    if (byRawness.isEmpty() || (format != null && !format.isEnabl3s())) {
      return sources;
    }
    boolean raw = named ? format == Format.ENABL3S_RAW : byRawness.containsKey(true);
    List<Source> chosen = byRawness.get(raw);
    if (chosen == null) {
      throw new InputException(
          "--format is "
              + format
              + ", but no file's name ends in _"
              + (raw ? "raw" : "post")
              + ".csv.");
    }
    if (!named && byRawness.size() == 2) {
      reading.assume(
          "The raw files are read, because the post files were filtered with later samples (--format enabl3s-post).");
    } else if (!named && chosen.size() < sources.size()) {
      reading.assume("Files that are not ENABL3S circuits are left out (--format csv).");
    }
    return chosen;
  }

  /** The events that a post file lists; none for any other table. */
  @Override
  public List<Trigger> triggers(TableRecording recording) {
    Table table = recording.columns().table;
    int[] columns = EVENT_COLUMNS.stream().mapToInt(table::find).toArray();
    if (recording.columns().time >= 0 || Arrays.stream(columns).anyMatch(column -> column < 0)) {
      return List.of();
    }
    Clock clock = recording.clock();
    List<Trigger> events = new ArrayList<>();
    try (CsvTokenizer rows = table.open()) {
      for (int before = -1; before < events.size() && table.advance(rows); ) {
        before = events.size();
        for (int kind = 0; kind < columns.length; kind++) {
          double row = rows.number(columns[kind], table.numbers);
          if (row == NumberStyle.TEXT) {
            throw rows.error(EVENT_COLUMNS.get(kind) + " is not a row number.");
          }
          if (row >= 1) {
            GaitEvent event =
                new GaitEvent(
                    clock.startMicros() + Math.round((row - 1) * clock.scale()),
                    kind % 2 == 0,
                    kind >= 2);
            events.add(trigger(event, table, rows, EVENT_COLUMNS.get(kind) + "_Trigger"));
          }
        }
      }
    }
    events.sort(Comparator.comparingLong(trigger -> trigger.event().timeMicros()));
    return events;
  }

  /** A trigger's digits are mode, phase, next mode and next phase. */
  private static Trigger trigger(GaitEvent event, Table table, CsvTokenizer rows, String column) {
    int at = table.find(column);
    double digits = at < 0 ? Double.NaN : rows.number(at, table.numbers);
    int code = (int) digits;
    if (code != digits || code < 0 || Math.max(code / 1000, code / 10 % 10) >= MODES.size()) {
      throw rows.error(column + " does not give the modes around this event, as in 1341.");
    }
    return new Trigger(event, MODES.get(code / 1000), MODES.get(code / 10 % 10));
  }
}
