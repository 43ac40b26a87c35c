package io.kinestream.datasets.samples;

import static java.util.Objects.requireNonNull;

import io.kinestream.datasets.labels.Annotations;
import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.reading.ChannelNames;
import io.kinestream.datasets.reading.DataFiles;
import io.kinestream.datasets.reading.FileRecording;
import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.reading.StreamNames;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.table.Columns;
import io.kinestream.datasets.table.Table;
import io.kinestream.datasets.table.TableForm;
import io.kinestream.datasets.time.Timetable;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.Channel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the recordings in one data set's tables, and names them. */
final class TableReader {
  private final List<TableLayout> layouts;
  private final Reading reading;
  private final ReadOptions options;
  private final List<FileRecording> recordings = new ArrayList<>();
  private final Timetable publicHours = new Timetable(Timetable.EPOCH_MICROS);
  private final Map<String, Timetable> subjectHours = new HashMap<>();
  private final TableNames fileNames;
  private final SampleFileFilter sampleFiles;
  private final StreamNames streams;
  private final Map<List<String>, FileSeries> series = new LinkedHashMap<>();
  private final Map<String, Source> metadataByFolder = new HashMap<>();

  private final Map<String, Source> annotationsByFolder = new HashMap<>();

  private TableReader(List<Source> sources, List<TableLayout> layouts, DataFiles data) {
    this.layouts = layouts;
    reading = data.reading;
    options = reading.options;
    fileNames = new TableNames(sources);
    sources.stream()
        .filter(source -> source.stem().equals("Metadata"))
        .forEach(source -> metadataByFolder.put(source.folder(), source));
    sources.stream()
        .filter(source -> source.stem().equals("Annotation"))
        .forEach(source -> annotationsByFolder.put(source.folder(), source));
    streams = data.streams;
    sampleFiles = new SampleFileFilter(data, layouts, fileNames::nameOf);
  }

  static List<FileRecording> read(List<Source> sources, List<TableLayout> layouts, DataFiles data) {
    Reading reading = data.reading;
    TableReader tables = new TableReader(sources, layouts, data);
    Map<String, List<Source>> groups = new LinkedHashMap<>();
    Set<String> exports = new HashSet<>();
    for (Source source : sources) {
      SensorFile sensor = SensorFile.of(source.stem());
      groups
          .computeIfAbsent(
              sensor == null ? source.path() : source.folder() + "//" + sensor.rest(),
              key -> new ArrayList<>())
          .add(source);
      if (sensor != null && sensor.rest().isEmpty()) {
        exports.add(source.folder());
      }
    }
    int done = 0;
    for (List<Source> group : groups.values()) {
      Source first = group.get(0);
      boolean beside =
          SensorFile.of(first.stem()) == null
              && exports.contains(first.folder().replaceFirst("/meta$", ""));
      tables.add(group, beside);
      reading.progress.advance("Opening", ++done, groups.size());
    }
    tables.series.values().forEach(files -> tables.recordings.add(files.joined(reading)));
    return tables.recordings;
  }

  private void add(List<Source> group, boolean besideExport) {
    List<Columns> files = new ArrayList<>();
    for (Source source : group) {
      Columns columns = sampleFiles.open(source, besideExport);
      if (columns != null) {
        files.add(columns);
      }
    }
    boolean perSensor =
        !files.isEmpty()
            && SensorFile.of(group.get(0).stem()) != null
            && files.get(0).table.form.subject == null
            && files.get(0).table.form.series == null
            && (files.size() > 1 ? areOneRecording(files) : holdsOneSensor(files.get(0)));
    if (perSensor) {
      Source first = files.get(0).table.source;
      reading.attempt(first, fileNames.nameOf(first), () -> addSensors(files));
    } else {
      for (Columns columns : files) {
        Source source = columns.table.source;
        reading.attempt(
            source,
            Objects.requireNonNullElse(columns.table.form.subject, fileNames.tableName(source)),
            () -> addTable(columns));
      }
    }
    files.forEach(columns -> columns.table.forgetSample());
  }

  private static boolean holdsOneSensor(Columns file) {
    return file.subject < 0
        && file.channels.stream()
            .anyMatch(
                column ->
                    ChannelNames.key(file.table.titles.get(column).replaceFirst(" *[(\\[].*", ""))
                            .equals("_x")
                        || ChannelNames.key(file.names.get(column)).equals("_x"));
  }

  private static boolean areOneRecording(List<Columns> files) {
    return files.stream().map(file -> file.time < 0).distinct().count() == 1
        && files.stream().map(file -> sensorOf(file).sensor()).distinct().count() == files.size();
  }

  private static SensorFile sensorOf(Columns file) {
    return requireNonNull(SensorFile.of(file.table.source.stem()));
  }

  private void addTable(Columns columns) {
    Table table = columns.table;
    Preset preset = presetOf(columns);
    reading.formats.add(preset.format());
    TableRecording.Layout layout =
        layout(columns, BareAxes.named(columns, reading), columns.channels, preset);
    String stem = table.source.stem();
    String longName = table.source.longName();
    for (Part part : parts(columns, preset)) {
      String known = table.form.subject != null ? table.form.subject : preset.subject();
      String subject =
          streams.subject(
              part.subject, table.source, known, fileNames.tableName(table.source), longName);
      Clock clock = clock(columns, preset, part, subject);
      String name = table.form.series;
      if (name == null || columns.label >= 0) {
        StreamId stream = streams.claim(subject, part.session, stem, longName, table.source.path());
        recordings.add(new TableRecording(stream, layout, part, clock, reading));
      } else {
        FileSeries files =
            series.computeIfAbsent(
                List.of(subject, name, part.session),
                key -> new FileSeries(streams.claim(subject, part.session, name, longName)));
        files.add(new TableRecording(files.stream, layout, part, clock, reading));
      }
    }
  }

  private Preset presetOf(Columns columns) {
    if (!columns.table.form.format.isEmpty()) {
      return Preset.export(columns.table.form.format, name -> "");
    }
    for (TableLayout layout : layouts) {
      Preset preset = layout.presetOf(columns, reading);
      if (preset != null) {
        return preset;
      }
    }
    return Preset.export(
        columns.names.equals(columns.table.names) ? "CSV" : "Shimmer export", name -> "");
  }

  private void addSensors(List<Columns> files) {
    Source first = files.get(0).table.source;
    String folder = first.folder();
    String name = TableNames.shortName(first, sensorOf(files.get(0)));
    String longName = TableNames.longName(first, sensorOf(files.get(0)));
    Map<List<String>, List<TableRecording>> byStream = new LinkedHashMap<>();
    for (Columns columns : files) {
      SensorFile sensor = sensorOf(columns);
      Preset preset = sensorPreset(columns.table, sensor);
      reading.formats.add(preset.format());
      List<String> names = columns.names.stream().map(sensor::channel).toList();
      List<Integer> sorted =
          columns.channels.stream().sorted(Comparator.comparing(names::get)).toList();
      TableRecording.Layout layout = layout(columns, names, sorted, preset);
      for (Part part : parts(columns, preset)) {
        List<TableRecording> sensors =
            byStream.computeIfAbsent(List.of(part.subject, part.session), key -> new ArrayList<>());
        StreamId stream =
            sensors.isEmpty()
                ? streams.claim(
                    streams.subject(part.subject, first, null, fileNames.nameOf(first), longName),
                    part.session,
                    name,
                    longName,
                    first.path())
                : sensors.get(0).stream();
        Clock clock =
            sensors.isEmpty() || columns.time >= 0
                ? clock(columns, preset, part, stream.subject())
                : sensors.get(0).clock();
        sensors.add(new TableRecording(stream, layout, part, clock, reading));
      }
    }
    Source metadata = metadataByFolder.get(folder);
    if (metadata != null && SensorFile.hasIphoneSigns(metadata, options)) {
      byStream.values().forEach(sensors -> reading.reversed.add(sensors.get(0).stream()));
    }
    Source annotations = annotationsByFolder.get(folder);
    for (List<TableRecording> sensors : byStream.values()) {
      FileRecording merged = new MergedRecording(sensors.get(0).stream(), List.copyOf(sensors));
      recordings.add(
          annotations == null || ReadOptions.NO_COLUMN.equalsIgnoreCase(options.labelColumn)
              ? merged
              : Annotations.apply(annotations, merged, reading));
    }
  }

  private Preset sensorPreset(Table table, SensorFile sensor) {
    if (!table.form.format.isEmpty()) {
      return Preset.export(table.form.format, name -> "");
    }
    boolean logger = table.find("seconds_elapsed") >= 0;
    if (logger && sensor.sensor().equals("acc")) {
      reading.assume(
          "Sensor Logger's acc channels are without gravity; a model that needs it takes total_acc, or acc plus gravity.");
    }
    return Preset.export(
        logger ? "Sensor Logger export" : "CSV with a file for each sensor",
        name -> logger ? sensor.sensorLoggerUnit() : "");
  }

  private TableRecording.Layout layout(
      Columns columns, List<String> names, List<Integer> channels, Preset preset) {
    Table table = columns.table;
    List<String> units =
        IntStream.range(0, names.size())
            .mapToObj(
                i ->
                    table.units.get(i).isEmpty()
                        ? preset.unitOf().apply(names.get(i))
                        : unit(names.get(i), table.units.get(i)))
            .toList();
    List<Integer> kept =
        channels.stream()
            .filter(
                column -> !reading.channels.isIgnored(names.get(column), table.titles.get(column)))
            .toList();
    if (kept.isEmpty()) {
      throw table.headerError(
          "--ignore-columns leaves this file no channel. Move the file out of the folder instead.");
    }
    if (columns.label >= 0 && !NameMatching.plain(table.names.get(columns.label)).equals("label")) {
      reading.assume(
          "The labels are in the column "
              + NameMatching.quoted(table.titles.get(columns.label))
              + " (--label-column).");
    }
    return new TableRecording.Layout(
        columns,
        reading.channels.map(table.source, kept, names, table.titles, units).stream()
            .map(
                channel ->
                    channel.times(
                        names.get(channel.column()).startsWith("acc_") ? table.form.scale : 1))
            .toList(),
        preset,
        layouts);
  }

  /** A magnetometer's G is gauss, and Axivity writes d/s for degrees a second. */
  private static String unit(String channel, String written) {
    return written.equals("G") && Channel.of(channel).kind() == Channel.Kind.MAGNETOMETER
        ? "gauss"
        : written.equals("d/s") ? "deg/s" : written;
  }

  private List<Part> parts(Columns columns, Preset preset) {
    Table table = columns.table;
    if (columns.time < 0 && options.rateHz == 0 && preset.rateHz() == 0 && table.form.rateHz == 0) {
      throw table.headerError(
          "there is no time column among "
              + NameMatching.some(table.titles)
              + ". Name it with --time-column, or give the sampling rate with --rate.");
    }
    // A cell takes at least two bytes, so a small file cannot outlast its hour in the timetable.
    boolean brief =
        !table.source.gzipped()
            && !table.source.isRendered()
            && table.source.size() / (2.0 * table.names.size()) < 3600 * rateHz(preset);
    if (columns.subject < 0
        && columns.session < 0
        && table.sample.size() > 1
        && (columns.time >= 0 || brief || table.form.rateHz > 0)) {
      return List.of(Part.whole(table));
    }
    List<Part> parts = new ArrayList<>();
    for (Part part : Part.scan(columns)) {
      if (part.rows > 1) {
        parts.add(part);
      } else {
        reading.unread(
            table.source,
            part.subject.isEmpty()
                ? Objects.requireNonNullElse(table.form.subject, fileNames.nameOf(table.source))
                : part.subject,
            table.source
                + ", line "
                + part.first.line()
                + ": this is the only row"
                + (part.subject.isEmpty()
                    ? ""
                    : " of the subject " + NameMatching.quoted(part.subject))
                + ", which is too short for a recording and was left out.");
      }
    }
    return parts;
  }

  private double rateHz(Preset preset) {
    return options.rateHz > 0 ? options.rateHz : preset.rateHz();
  }

  private @Nullable Clock clock(Columns columns, Preset preset, Part part, String subject) {
    if (columns.time >= 0) {
      return null;
    }
    TableForm form = columns.table.form;
    if (form.rateHz > 0) {
      return Clock.counting(form.rateHz, form.startMicros);
    }
    double rateHz = rateHz(preset);
    reading.assume(
        "There is no clock: rows are at "
            + NameMatching.number(rateHz)
            + " Hz (--rate), and sessions start whole hours apart.");
    Timetable hours =
        preset.rateHz() > 0
            ? publicHours
            : subjectHours.computeIfAbsent(subject, key -> new Timetable(0));
    return Clock.counting(rateHz, hours.book(part.rows, rateHz));
  }
}
