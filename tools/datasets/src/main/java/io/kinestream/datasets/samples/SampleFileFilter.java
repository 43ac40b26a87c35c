package io.kinestream.datasets.samples;

import io.kinestream.datasets.labels.LabelSpans;
import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.reading.DataFiles;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.table.Columns;
import io.kinestream.datasets.table.FileHead;
import io.kinestream.datasets.table.Table;
import io.kinestream.datasets.table.TableForm;
import io.kinestream.models.InputException;
import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.Sensor;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells tables of samples from the label files, notes and empty files that lie among them. */
final class SampleFileFilter {
  private static final Pattern PROSE =
      Pattern.compile("(?i).*(read_?me|notes?|info|licen[cs]e|log|marker|meta).*");

  /** The words in the names of files that a study keeps beside its accelerometers'. */
  private static final Pattern OTHER_SIGNALS =
      Pattern.compile(
          "hrv?|heart(rate)?|rr|ibi|ppi|ppg|bvp|ecg|eda|gsr|temp(erature)?|light|battery|gps|location"
              + "|tags|events?|epochs?|steps|sleep|diary|summary|participants?|subjects?|demographics");

  private final Reading reading;
  private final boolean single;
  private final List<Source> labelFiles;
  private final List<TableLayout> layouts;
  private final Function<Source, String> names;

  /** The names are those that the files' subjects have if nothing else gives them one. */
  SampleFileFilter(DataFiles data, List<TableLayout> layouts, Function<Source, String> names) {
    reading = data.reading;
    single = data.isSingle();
    labelFiles = data.labelFiles;
    this.layouts = layouts;
    this.names = names;
  }

  /**
   * A file's columns, or null if it is something that may lie among recordings without being one,
   * or if a study goes on without it.
   */
  @Nullable Columns open(Source source, boolean besideExport) {
    String owner = names.apply(source);
    try {
      FileHead head = FileHead.of(source, reading.options.encoding);
      TableForm form = formOf(head);
      owner = Objects.requireNonNullElse(form.subject, owner);
      if (!form.otherContent.isEmpty() && !single) {
        reading.passOver(source, form.otherContent);
        return null;
      }
      return open(head, form, owner, besideExport && form.format.isEmpty());
    } catch (InputException e) {
      if (!reading.options.skipUnreadable) {
        throw e;
      }
      reading.unread(source, owner, String.valueOf(e.getMessage()));
      return null;
    }
  }

  private TableForm formOf(FileHead head) {
    return layouts.stream()
        .map(layout -> layout.formOf(head, reading.options))
        .filter(Objects::nonNull)
        .findFirst()
        .orElseGet(() -> new TableForm(""));
  }

  private @Nullable Columns open(
      FileHead head, TableForm form, String owner, boolean besideExport) {
    Source source = head.source();
    boolean maybeProse =
        !single
            && (source.sheet() != null
                || (source.name().toLowerCase(Locale.ROOT).endsWith(".txt")
                    && form.format.isEmpty()
                    && !source.name().startsWith("HuGaDB")));
    Table table;
    try {
      table = Table.of(source, reading.options, form);
    } catch (InputException e) {
      if (!maybeProse && !besideExport) {
        throw e;
      }
      String sentence = "A file was left out. " + e.getMessage();
      if (holdsAcceleration(source) || (head.isMostlyNumbers() && !besideExport)) {
        reading.unread(source, owner, sentence);
      } else {
        reading.leaveOut(source, sentence);
      }
      return null;
    }
    if (table != null && LabelSpans.fits(table) && !single) {
      labelFiles.add(source);
      return null;
    }
    if (besideExport && isPartOfExport(source, table)) {
      return null;
    }
    if (table == null || table.sample.stream().allMatch(row -> row.numbers() == 0)) {
      leaveOutEmpty(source, owner, table == null, maybeProse);
      return null;
    }
    Columns columns = new Columns(table, reading);
    if (!single && isSomethingElse(columns, maybeProse)) {
      return null;
    }
    if (columns.channels.isEmpty()) {
      throw table.headerError(
          "no column holds a sensor's numbers. The columns are "
              + NameMatching.some(table.titles)
              + ".");
    }
    table.noteGuesses(reading);
    return columns;
  }

  private static boolean holdsAcceleration(Source source) {
    SensorFile sensor = SensorFile.of(source.stem());
    return sensor != null && sensor.sensor().matches("(total_)?acc");
  }

  /** Whether a file among those named after sensors belongs with them, and is no recording. */
  private boolean isPartOfExport(Source source, @Nullable Table table) {
    if (source.stem().equals("Annotation")) {
      return true;
    }
    if (table == null
        || table.sample.size() < 2
        || table.find("seconds_elapsed") >= 0
        || source.folder().endsWith("/meta")) {
      if (!source.stem().equals("Metadata")) {
        reading.passOver(source, "is not a motion sensor's file");
      }
      return true;
    }
    if (table.findAny(Columns.SUBJECTS) >= 0) {
      return false;
    }
    String sentence =
        source + " lies among files named after sensors, but is not one of them, and was left out.";
    if (Sensor.triads(table.names).isEmpty()) {
      reading.leaveOut(source, sentence);
    } else {
      reading.unread(source, names.apply(source), sentence);
    }
    return true;
  }

  private void leaveOutEmpty(Source source, String owner, boolean blank, boolean maybeProse) {
    String problem = blank ? "is empty" : "has no rows of numbers";
    if (single) {
      throw new InputException(source + " " + problem + ".");
    }
    boolean expected =
        SensorFile.of(source.stem()) != null
            ? holdsAcceleration(source)
            : (blank || !maybeProse)
                && !PROSE.matcher(source.stem()).matches()
                && !namesOtherSignal(source);
    if (expected) {
      reading.unread(source, owner, source + " " + problem + ", and was left out.");
    } else {
      reading.passOver(source, problem);
    }
  }

  private static boolean namesOtherSignal(Source source) {
    return NameMatching.words(source.stem()).stream().anyMatch(OTHER_SIGNALS.asMatchPredicate());
  }

  /** Whether a table among others is no recording, which the user is then told. */
  private boolean isSomethingElse(Columns columns, boolean maybeProse) {
    Table table = columns.table;
    Source source = table.source;
    boolean clockless = columns.time < 0 && reading.options.rateHz == 0;
    List<String> channels = columns.channels.stream().map(columns.names::get).toList();
    boolean motion =
        channels.stream()
            .anyMatch(
                name ->
                    !Channel.of(name).axis().isEmpty()
                        || Channel.of(name).kind() != Channel.Kind.OTHER
                        || reading.channels.isAskedFor(name, name));
    if (clockless && (source.sheet() != null || (source.isRendered() && !motion))) {
      reading.leaveOut(source, source + " has no time column, and was left out.");
    } else if (maybeProse
        && (channels.isEmpty()
            || 2 * table.sample.stream().filter(row -> row.numbers() > 0).count()
                < table.sample.size())) {
      reading.passOver(source, "is not a table of samples");
    } else if (reading.options.skipUnreadable
        && reading.options.mappings.isEmpty()
        && (namesOtherSignal(source)
            ? Sensor.triads(channels).isEmpty()
                && channels.stream().noneMatch(reading.options.modelChannels::contains)
            : !motion && channels.size() < 3 && !channels.isEmpty())) {
      reading.passOver(source, "holds no motion sensor's columns");
    } else {
      return false;
    }
    return true;
  }
}
