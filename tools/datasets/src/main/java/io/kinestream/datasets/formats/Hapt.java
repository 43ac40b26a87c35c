package io.kinestream.datasets.formats;

import io.kinestream.datasets.csv.CsvTokenizer;
import io.kinestream.datasets.csv.NumberStyle;
import io.kinestream.datasets.labels.LabelSpans;
import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.reading.ChannelNames;
import io.kinestream.datasets.reading.DataFiles;
import io.kinestream.datasets.reading.FileRecording;
import io.kinestream.datasets.reading.Format;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.reading.RecordingFormat;
import io.kinestream.datasets.reading.Sources;
import io.kinestream.datasets.source.Extensions;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.time.StampGrid;
import io.kinestream.datasets.time.Timetable;
import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the RawData folder of HAPT (Reyes-Ortiz and others, 2016): two files for each experiment.
 */
final class Hapt implements RecordingFormat {
  private static final double RATE_HZ = 50;
  private static final Pattern SAMPLES =
      Pattern.compile("(?i)(acc|gyro)_(exp(\\d{1,6})_user(\\d+))");
  private static final List<String> CHANNELS =
      List.of("acc_x", "acc_y", "acc_z", "gyro_x", "gyro_y", "gyro_z");
  private static final List<String> UNITS = List.of("g", "g", "g", "rad/s", "rad/s", "rad/s");
  private static final List<String> LABELS =
      List.of(
          "walking",
          "walking_upstairs",
          "walking_downstairs",
          "sitting",
          "standing",
          "laying",
          "stand_to_sit",
          "sit_to_stand",
          "sit_to_lie",
          "lie_to_sit",
          "stand_to_lie",
          "lie_to_stand");

  /** The rows from first to last, counted from 1. */
  private record Span(String label, long first, long last) {}

  @Override
  public Extensions extensions() {
    return Extensions.of("txt");
  }

  /** One of its files makes the whole data HAPT's. */
  @Override
  public List<Source> claims(List<Source> unclaimed, DataFiles data) {
    Format format = data.reading.options.format;
    return format == Format.HAPT
            || (format == null && unclaimed.stream().anyMatch(Hapt::holdsSamples))
        ? unclaimed
        : List.of();
  }

  @Override
  public List<FileRecording> read(List<Source> claimed, DataFiles data) {
    Source first = claimed.get(0);
    boolean oneFile = first.entry() == null && !Files.isDirectory(data.path) && holdsSamples(first);
    return experiments(oneFile ? withSiblings(first, data.reading) : claimed, data.reading);
  }

  private static boolean holdsSamples(Source source) {
    return SAMPLES.matcher(source.stem()).matches();
  }

  /** One file of an experiment, with its partner and the labels from the same folder. */
  private static List<Source> withSiblings(Source source, Reading reading) {
    String experiment = source.name().substring(source.name().indexOf('_'));
    return Stream.of("acc" + experiment, "gyro" + experiment, "labels.txt")
        .map(source.file()::resolveSibling)
        .filter(Files::exists)
        .map(file -> Sources.single(file, reading))
        .toList();
  }

  private static List<FileRecording> experiments(List<Source> sources, Reading reading) {
    Map<String, Source> byName = new TreeMap<>();
    for (Source source : sources) {
      Source other = byName.put(source.stem().toLowerCase(Locale.ROOT), source);
      if (other != null && holdsSamples(source)) {
        throw new InputException(
            other + " and " + source + " are the same HAPT experiment. Keep one.");
      }
    }
    if (sources.stream().noneMatch(Hapt::holdsSamples)) {
      throw new InputException(
          "No file is named like HAPT's acc_exp01_user01.txt. Check --format.");
    }
    double rateHz = reading.options.rateHz > 0 ? reading.options.rateHz : RATE_HZ;
    reading.formats.add("HAPT");
    reading.assume(
        "There is no clock: rows are at "
            + NameMatching.number(rateHz)
            + " Hz (--rate), and sessions start whole hours apart.");
    Map<Integer, List<Span>> spans = spans(byName.get("labels"), reading);
    List<Integer> columns =
        IntStream.range(0, CHANNELS.size())
            .filter(i -> !reading.channels.isIgnored(CHANNELS.get(i), CHANNELS.get(i)))
            .boxed()
            .toList();
    List<ChannelNames.Mapped> channels =
        reading.channels.map(sources.get(0), columns, CHANNELS, CHANNELS, UNITS);
    Timetable hours = new Timetable(Timetable.EPOCH_MICROS);
    List<FileRecording> recordings = new ArrayList<>();
    byName.forEach(
        (stem, source) -> {
          Matcher name = SAMPLES.matcher(stem);
          if (!name.matches()) {
            if (!stem.equals("labels")) {
              reading.passOver(source, "is none of HAPT's raw files");
            }
            return;
          }
          boolean acc = name.group(1).equals("acc");
          String partnerName = (acc ? "gyro_" : "acc_") + name.group(2);
          Source partner = byName.get(partnerName);
          if (partner == null) {
            throw new InputException(source + " has no " + partnerName + ".txt beside it.");
          }
          if (acc) {
            long start = hours.book(rowsAtMost(source, rateHz), rateHz);
            LabelTrack labels =
                track(
                    spans.getOrDefault(Integer.parseInt(name.group(3)), List.of()), start, rateHz);
            recordings.add(
                new Experiment(
                    new StreamId("s" + name.group(4), name.group(2)),
                    source,
                    partner,
                    channels,
                    start,
                    rateHz,
                    labels));
          }
        });
    return recordings;
  }

  /** HAPT writes about 60 bytes a row, so only a large file needs counting. */
  private static long rowsAtMost(Source source, double rateHz) {
    long count = source.size() / 12;
    if (source.gzipped() || count >= 3600 * rateHz) {
      try (CsvTokenizer rows = open(source)) {
        for (count = 0; rows.next(); ) {
          count++;
        }
      }
    }
    return count;
  }

  private static CsvTokenizer open(Source source) {
    return new CsvTokenizer(source, null, CsvTokenizer.BLANKS, CsvTokenizer.Position.START);
  }

  private static Map<Integer, List<Span>> spans(@Nullable Source labels, Reading reading) {
    Map<Integer, List<Span>> spans = new HashMap<>();
    if (labels == null) {
      reading.warn("HAPT's labels.txt is not there, so the recordings are unlabelled.");
      return spans;
    }
    try (CsvTokenizer rows = open(labels)) {
      while (rows.next()) {
        double[] cells =
            IntStream.range(0, 5)
                .mapToDouble(cell -> rows.number(cell, NumberStyle.POINT))
                .toArray();
        if (rows.size() != 5
            || !Arrays.stream(cells).allMatch(cell -> cell >= 1 && cell < 1e9)
            || cells[2] > LABELS.size()
            || cells[4] < cells[3]) {
          throw rows.error(
              "a row must be an experiment, a user, an activity from 1 to 12, a first sample and a last.");
        }
        spans
            .computeIfAbsent((int) cells[0], key -> new ArrayList<>())
            .add(new Span(LABELS.get((int) cells[2] - 1), (long) cells[3], (long) cells[4]));
      }
    }
    return spans;
  }

  private static LabelTrack track(List<Span> spans, long start, double rateHz) {
    return LabelSpans.track(
        spans.stream()
            .map(
                span ->
                    new LabelSpans.Span(
                        start + Math.round((span.first - 1) * 1e6 / rateHz),
                        start + Math.round(span.last * 1e6 / rateHz),
                        span.label))
            .toList());
  }

  private record Experiment(
      StreamId stream,
      Source acc,
      Source gyro,
      List<ChannelNames.Mapped> channels,
      long startMicros,
      double rateHz,
      LabelTrack labels)
      implements FileRecording {
    @Override
    public String device() {
      return "HAPT";
    }

    @Override
    public Optional<Source> source() {
      return Optional.empty();
    }

    @Override
    public Cursor open() {
      return new Pass(this);
    }
  }

  private static final class Pass implements Recording.Cursor {
    private final Experiment experiment;
    private final List<String> names;
    private final Map<String, String> units;
    private final CsvTokenizer acc;
    private final CsvTokenizer gyro;
    private long done;

    Pass(Experiment experiment) {
      this.experiment = experiment;
      names = List.copyOf(experiment.channels.stream().map(ChannelNames.Mapped::name).toList());
      units = ChannelNames.Mapped.units(experiment.channels);
      acc = open(experiment.acc);
      gyro = open(experiment.gyro);
    }

    @Override
    public @Nullable Packet next() {
      float[] values = new float[StampGrid.regular(experiment.rateHz).packetRows() * names.size()];
      int filled = 0;
      while (filled < values.length && advance()) {
        for (ChannelNames.Mapped channel : experiment.channels) {
          CsvTokenizer rows = channel.column() < 3 ? acc : gyro;
          values[filled] =
              (float) (rows.number(channel.column() % 3, NumberStyle.POINT) * channel.factor());
          if (Float.isInfinite(values[filled++]) || rows.size() != 3) {
            throw rows.error("a row must be three numbers.");
          }
        }
      }
      if (filled == 0) {
        return null;
      }
      long time = experiment.startMicros + Math.round(done * 1e6 / experiment.rateHz);
      done += filled / names.size();
      return new Packet(
              experiment.stream, time, experiment.rateHz, names, Arrays.copyOf(values, filled))
          .withUnits(units);
    }

    private boolean advance() {
      boolean more = acc.next();
      if (more != gyro.next()) {
        throw (more ? acc : gyro)
            .error(
                (more ? experiment.gyro : experiment.acc).name()
                    + " has fewer rows than this file.");
      }
      return more;
    }

    @Override
    public LabelTrack labels() {
      return experiment.labels;
    }

    @Override
    public void close() {
      try (gyro) {
        acc.close();
      }
    }
  }
}
