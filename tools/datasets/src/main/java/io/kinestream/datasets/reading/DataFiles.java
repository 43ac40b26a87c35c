package io.kinestream.datasets.reading;

import io.kinestream.datasets.source.Source;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The files of one DATA argument, and what the formats that read them share. */
public final class DataFiles {
  public final Path path;

  /** Every file, whichever format claims it, in the order of their paths. */
  public final List<Source> sources;

  public final Reading reading;
  public final StreamNames streams;

  /** The tables of start, end and label that formats have met among their files. */
  public final List<Source> labelFiles = new ArrayList<>();

  public DataFiles(Path path, Reading reading) {
    this.path = path;
    this.reading = reading;
    sources = Sources.in(path, reading);
    streams = new StreamNames(reading);
  }

  /** A single file was asked for by name, so it is refused where one of many would be left out. */
  public boolean isSingle() {
    return sources.size() == 1;
  }
}
