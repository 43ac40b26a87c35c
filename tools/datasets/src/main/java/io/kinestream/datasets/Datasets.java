package io.kinestream.datasets;

import io.kinestream.datasets.formats.RecordingFormats;
import io.kinestream.datasets.labels.LabelFiles;
import io.kinestream.datasets.labels.PathLabels;
import io.kinestream.datasets.reading.DataFiles;
import io.kinestream.datasets.reading.FileRecording;
import io.kinestream.datasets.reading.FileTrouble;
import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.models.InputException;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;

/** Opens recordings in any supported format. */
public final class Datasets {
  private Datasets() {}

  /** The recordings in a file, folder or zip, whose format is detected. */
  public static List<Recording> open(Path data) {
    return open(data, new ReadOptions(), Progress.SILENT).recordings();
  }

  /**
   * Finds the recordings in a file, folder or zip. Their samples are read, and checked, only when a
   * recording is.
   *
   * @param progress hears of rows and files that are left out, also while the recordings are read
   */
  public static Dataset open(Path data, ReadOptions options, Progress progress) {
    return open(List.of(data), options, progress);
  }

  /**
   * Opens several data sets as one. They share the spelling of channels, and never a subject: a
   * name that occurs in two gets its data set's name before it, as in {@code hapt/s01}.
   */
  public static Dataset open(List<Path> data, ReadOptions options, Progress progress) {
    if (data.size() > 1 && options.labels != null) {
      throw new InputException(
          "--labels describes one DATA. Put each table of labels beside its recordings instead.");
    }
    if (options.labels != null && options.labelPattern != null) {
      throw new InputException("Give either --labels or --label-pattern.");
    }
    Reading reading = new Reading(options, RecordingFormats.EXTENSIONS, progress);
    JoinedData joined = new JoinedData(data, reading);
    for (Path one : data) {
      joined.add(one, recordingsIn(new DataFiles(one, reading)));
    }
    reading.channels.requireAllUsed();
    return joined.dataset();
  }

  private static List<FileRecording> recordingsIn(DataFiles data) {
    Reading reading = data.reading;
    List<FileRecording> recordings = RecordingFormats.read(data);
    if (reading.options.skipUnreadable || reading.options.labelPattern != null) {
      data.labelFiles.forEach(file -> reading.passOver(file, "holds labels, not samples"));
    }
    reading.tellPassedOver();
    if (recordings.isEmpty()) {
      throw new InputException(
          reading.troubles().stream()
              .min(Comparator.comparing(FileTrouble::kind))
              .map(
                  first ->
                      (first.kind() == FileTrouble.Kind.UNREAD
                              ? "No file could be read. "
                              : data.path + " holds no recording. ")
                          + first.sentence())
              .orElse(
                  data.path + " holds no recording: no table with at least two rows of samples."));
    }
    if (reading.options.labelPattern != null) {
      return PathLabels.apply(reading.options.labelPattern, recordings, reading);
    }
    return reading.options.skipUnreadable ? recordings : LabelFiles.apply(recordings, data);
  }
}
