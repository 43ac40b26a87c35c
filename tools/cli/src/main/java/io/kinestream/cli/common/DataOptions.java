package io.kinestream.cli.common;

import io.kinestream.datasets.Dataset;
import io.kinestream.datasets.Datasets;
import io.kinestream.datasets.reading.Format;
import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Option;

/** The options that say how DATA is read, shared by every command that reads recordings. */
public final class DataOptions {
  private final ReadOptions options = new ReadOptions();

  @Option(
      names = "--subjects",
      split = ",",
      paramLabel = "SUBJECT",
      preprocessor = SubjectList.class,
      description = "Use only these subjects, such as 03,08 or s03 s08.")
  private List<String> subjects = new ArrayList<>();

  @ArgGroup(
      validate = false,
      heading = "%nHow DATA is read (detected unless given; see docs/data.md):%n")
  private Details details = new Details();

  /** The options that most data does without, under their own heading in the help. */
  private static final class Details {
    @Option(
        names = "--format",
        paramLabel = "FORMAT",
        description = "csv, hapt, hugadb, enabl3s, enabl3s-raw or enabl3s-post.")
    private @Nullable String format;

    @Option(
        names = "--rate",
        paramLabel = "HZ",
        description = "The sampling rate of files without a time column.")
    private @Nullable Double rateHz;

    @Option(
        names = "--map",
        split = ",",
        paramLabel = "COLUMN=CHANNEL",
        description = "Rename columns, such as ax=acc_x or 'Accel_WR_*=acc_*'.")
    private List<String> mappings = new ArrayList<>();

    @Option(
        names = "--convert",
        split = ",",
        paramLabel = "CHANNELS=UNIT",
        description =
            "Convert channels whose names start so: acc=g, gyro=deg/s:rad/s or emg=0.001.")
    private List<String> conversions = new ArrayList<>();

    @Option(
        names = "--ignore-columns",
        split = ",",
        paramLabel = "COLUMN",
        description = "Columns that are not channels; * stands for any text.")
    private List<String> ignored = new ArrayList<>();

    @Option(
        names = "--labels",
        paramLabel = "FILE",
        description = "Take the labels from a table of start, end and label.")
    private @Nullable Path labels;

    @Option(
        names = "--label-pattern",
        paramLabel = "REGEX",
        description =
            "Find each recording's label in its path, such as '([^/]+)/[^/]+$' for its folder.")
    private @Nullable String labelPattern;

    @Option(
        names = "--label-column",
        paramLabel = "COLUMN",
        description = "The column of labels, or none.")
    private @Nullable String labelColumn;

    @Option(
        names = "--subject-column",
        paramLabel = "COLUMN",
        description = "The column of subjects, or none.")
    private @Nullable String subjectColumn;

    @Option(
        names = "--session-column",
        paramLabel = "COLUMN",
        description = "A column that divides a file into sessions.")
    private @Nullable String sessionColumn;

    @Option(
        names = "--as-subject",
        paramLabel = "NAME",
        description = "The subject of files without a subject column.")
    private @Nullable String subjectName;

    @Option(
        names = "--subject-pattern",
        paramLabel = "REGEX",
        description = "Find the subject in each file's path, such as '(p[0-9]+)_'.")
    private @Nullable String subjectPattern;

    @Option(
        names = "--time-column",
        paramLabel = "COLUMN",
        description = "The column of times, or none.")
    private @Nullable String timeColumn;

    @Option(names = "--time-unit", paramLabel = "UNIT", description = "s, ms, us, ns, min, h or d.")
    private @Nullable String timeUnit;

    @Option(
        names = "--time-format",
        paramLabel = "PATTERN",
        description = "How dates are written, such as 'dd/MM/yyyy HH:mm:ss.SSS'.")
    private @Nullable String timeFormat;

    @Option(
        names = "--data-zone",
        paramLabel = "ZONE",
        description = "The time zone of dates that name none (default: UTC).")
    private @Nullable String timeZone;

    @Option(
        names = "--device-zone",
        paramLabel = "ZONE",
        description = "The time zone of research devices' clocks, whatever their files state.")
    private @Nullable String deviceZone;

    @Option(
        names = "--encoding",
        paramLabel = "NAME",
        description = "Such as windows-1252, if the files are not Unicode.")
    private @Nullable String encoding;

    @Option(
        names = "--decimal-mark",
        paramLabel = "MARK",
        description = "point or comma, if numbers such as 1,234 leave it open.")
    private @Nullable String decimalMark;
  }

  /** The chosen recordings, of which there is at least one. */
  public List<Recording> open(Path data, Progress progress) {
    return dataset(data, progress, List.of()).recordings();
  }

  /**
   * As {@link #open(Path, Progress)}, with columns such as "Accel X" spelled as a model's acc_x.
   */
  public List<Recording> open(Path data, Progress progress, List<String> modelChannels) {
    return dataset(data, progress, modelChannels).recordingsWithGravity();
  }

  /**
   * Lets unreadable files pass, and takes clocks that state no zone to keep the study's, if it has
   * one.
   */
  public DataOptions ofStudy(@Nullable ZoneId zone) {
    options.skipUnreadable = true;
    options.timeZone = zone;
    return this;
  }

  public Dataset dataset(Path data, Progress progress, List<String> modelChannels) {
    return dataset(List.of(data), progress, modelChannels);
  }

  /** Several data sets as one. */
  public Dataset dataset(List<Path> data, Progress progress, List<String> modelChannels) {
    options
        .subjects(subjects)
        .modelChannels(modelChannels)
        .mappings(details.mappings)
        .conversions(details.conversions)
        .ignoredColumns(details.ignored);
    Optional.ofNullable(details.format).map(Format::named).ifPresent(options::format);
    Optional.ofNullable(details.rateHz).ifPresent(options::rateHz);
    Optional.ofNullable(details.labels).ifPresent(options::labels);
    Optional.ofNullable(details.labelColumn).ifPresent(options::labelColumn);
    Optional.ofNullable(details.subjectColumn).ifPresent(options::subjectColumn);
    Optional.ofNullable(details.sessionColumn).ifPresent(options::sessionColumn);
    Optional.ofNullable(details.subjectName).ifPresent(options::subjectName);
    Optional.ofNullable(details.subjectPattern).ifPresent(options::subjectPattern);
    Optional.ofNullable(details.timeColumn).ifPresent(options::timeColumn);
    Optional.ofNullable(details.timeUnit).ifPresent(options::timeUnit);
    Optional.ofNullable(details.timeFormat).ifPresent(options::timeFormat);
    Optional.ofNullable(details.timeZone).ifPresent(options::timeZone);
    Optional.ofNullable(details.deviceZone).ifPresent(options::deviceZone);
    Optional.ofNullable(details.labelPattern).ifPresent(options::labelPattern);
    Optional.ofNullable(details.encoding).ifPresent(options::encoding);
    Optional.ofNullable(details.decimalMark).ifPresent(options::decimalMark);
    return Datasets.open(data, options, progress);
  }
}
