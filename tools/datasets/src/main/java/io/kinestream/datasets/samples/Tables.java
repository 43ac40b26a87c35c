package io.kinestream.datasets.samples;

import io.kinestream.datasets.reading.DataFiles;
import io.kinestream.datasets.reading.FileRecording;
import io.kinestream.datasets.reading.RecordingFormat;
import io.kinestream.datasets.source.Extensions;
import io.kinestream.datasets.source.Source;
import java.util.List;
import java.util.Set;

/** Delimited text and sheets: plain CSV, apps' exports, and the tables of the given layouts. */
public record Tables(List<TableLayout> layouts) implements RecordingFormat {
  @Override
  public Extensions extensions() {
    return Extensions.of("csv", "tsv", "tab", "txt", "parq", "parquet.gzip");
  }

  @Override
  public List<Source> claims(List<Source> unclaimed, DataFiles data) {
    return unclaimed;
  }

  @Override
  public List<FileRecording> read(List<Source> claimed, DataFiles data) {
    List<Source> chosen = claimed;
    for (TableLayout layout : layouts) {
      chosen = layout.choose(chosen, data.reading);
    }
    Set<Source> kept = Set.copyOf(chosen);
    claimed.stream()
        .filter(source -> !kept.contains(source))
        .forEach(
            source -> data.reading.passOver(source, "is not among its data set's chosen files"));
    return TableReader.read(chosen, layouts, data);
  }
}
