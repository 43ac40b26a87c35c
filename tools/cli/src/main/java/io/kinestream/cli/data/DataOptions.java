package io.kinestream.cli.data;

import io.kinestream.datasets.Datasets;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.stage.Progress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The options that say how DATA is read, shared by every command that reads recordings. */
public final class DataOptions {
  @Option(
      names = "--subjects",
      split = ",",
      paramLabel = "SUBJECT",
      description = "Use only these subjects.")
  private List<String> subjects = new ArrayList<>();

  /** The chosen recordings, of which there is at least one. */
  public List<Recording> open(Path data, Progress progress) {
    return Datasets.open(data).stream()
        .filter(recording -> subjects.isEmpty() || subjects.contains(recording.stream().subject()))
        .toList();
  }
}
