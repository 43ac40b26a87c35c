package io.kinestream.jobs.summary;

import io.kinestream.models.epochs.CutPoints;
import picocli.CommandLine.Option;

/** The option that chooses the bands of intensity, for the summary job and for a report. */
public final class CutPointsOption {
  @Option(
      names = "--cut-points",
      paramLabel = "SET",
      description =
          "Where light, moderate and vigorous activity begin: Hildebrand's wrist, hip, child-wrist or child-hip, or your own ENMO in mg, such as 40,100,400 (default: ${DEFAULT-VALUE}).")
  private String cutPoints = CutPoints.WRIST.option();

  /** Throws InputException if they make no sense. */
  public CutPoints chosen() {
    return CutPoints.parse(cutPoints);
  }
}
