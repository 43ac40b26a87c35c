package io.kinestream.datasets.labels;

import io.kinestream.datasets.reading.DataFiles;
import io.kinestream.datasets.reading.FileRecording;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.reading.Sources;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.table.Table;
import io.kinestream.models.InputException;
import io.kinestream.models.StreamId;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gives recordings the labels of the table that the options name, or of those beside them. */
public final class LabelFiles {
  private LabelFiles() {}

  public static List<FileRecording> apply(List<FileRecording> recordings, DataFiles data) {
    Reading reading = data.reading;
    Map<StreamId, FileRecording> labelled = new LinkedHashMap<>();
    recordings.forEach(recording -> labelled.put(recording.stream(), recording));
    Path named = reading.options.labels;
    if (named != null) {
      data.labelFiles.stream()
          .filter(file -> !file.name().equals(String.valueOf(named.getFileName())))
          .forEach(
              file ->
                  reading.leaveOut(
                      file, file + " was left out, since --labels names another table."));
      labelled.putAll(spans(Sources.single(named, reading), reading).apply(recordings));
      return List.copyOf(labelled.values());
    }
    boolean only = data.labelFiles.size() == 1;
    for (Source file : data.labelFiles) {
      List<FileRecording> beside =
          recordings.stream().filter(recording -> isDescribedBy(file, recording, only)).toList();
      if (beside.isEmpty()) {
        reading.warn(
            file + " looks like labels, but of no recording beside it. Name it with --labels.");
      } else {
        labelled.putAll(spans(file, reading).apply(beside));
      }
    }
    return List.copyOf(labelled.values());
  }

  private static LabelSpans spans(Source file, Reading reading) {
    Table table = Table.of(file, reading.options);
    if (table == null) {
      throw new InputException(file + " is empty.");
    }
    return new LabelSpans(table, reading);
  }

  /** Labels are for the files in and below their folder, and walk_labels.csv only for walk.csv. */
  private static boolean isDescribedBy(Source labels, FileRecording recording, boolean only) {
    String owner = labels.stem().replaceFirst("(?i)[ _.-]*(labels?|annotations?)[ _.-]*", "");
    boolean below =
        recording
            .source()
            .filter(file -> file.path().startsWith(labels.folder() + "/"))
            .isPresent();
    return below
        && (owner.equals(recording.stream().session())
            || owner.isEmpty()
            || (only && owner.equals(labels.stem())));
  }
}
