package io.kinestream.datasets.samples;

import io.kinestream.datasets.reading.FileRecording;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.table.Columns;
import io.kinestream.models.StreamId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** One device's files of one subject, which have a file for each sensor and hour. */
final class FileSeries {
  final StreamId stream;

  /** By their channels' names, which puts the accelerometer first. */
  private final Map<String, List<TableRecording>> sensors = new TreeMap<>();

  FileSeries(StreamId stream) {
    this.stream = stream;
  }

  void add(TableRecording file) {
    Columns columns = file.columns();
    String channels =
        columns.channels.stream().map(columns.names::get).sorted().toList().toString();
    sensors.computeIfAbsent(channels, key -> new ArrayList<>()).add(file);
  }

  /** Files that state no start stay in the order of their paths. */
  FileRecording joined(Reading reading) {
    Comparator<TableRecording> byStart =
        Comparator.comparingLong(file -> file.columns().table.form.startMicros);
    List<FileRecording> chains =
        sensors.values().stream()
            .<FileRecording>map(
                files -> new ChainedRecording(files.stream().sorted(byStart).toList(), reading))
            .toList();
    return chains.size() == 1 ? chains.get(0) : new MergedRecording(stream, chains);
  }
}
