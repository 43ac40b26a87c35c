package io.kinestream.jobs.summary;

import io.kinestream.models.InputException;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.SummaryRules;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that choose the {@link SummaryRules}, the same in this process and on a cluster. */
public final class SummaryOptions {
  @Option(
      names = "--period",
      split = ",",
      paramLabel = "PERIOD",
      description = "minute, hour or day, or several between commas (default: all three).")
  private List<PeriodUnit> units = new ArrayList<>();

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description =
          "The time zone of the periods, such as Europe/Berlin (default: ${DEFAULT-VALUE}).")
  private String zone = SummaryRules.DEFAULT.zone().getId();

  @Option(
      names = "--max-gap-seconds",
      paramLabel = "X",
      description =
          "Results further apart than this have no data between them (default: ${DEFAULT-VALUE}).")
  private double maxGapSeconds = (double) SummaryRules.DEFAULT.maxGap().toSeconds();

  @Option(
      names = "--silence-seconds",
      paramLabel = "X",
      description =
          "Close a stream's bout and periods after this long without a result (default: ${DEFAULT-VALUE}).")
  private double silenceSeconds = (double) SummaryRules.DEFAULT.silence().toSeconds();

  @Option(
      names = "--keep-hours",
      paramLabel = "X",
      description =
          "How long after its last change late data can correct a day (default, and least: ${DEFAULT-VALUE}).")
  private double keepHours = (double) SummaryRules.DEFAULT.keep().toHours();

  @Mixin private CutPointsOption cutPoints = new CutPointsOption();

  /** The chosen rules. Throws InputException if they make no sense. */
  public SummaryRules rules() {
    return new SummaryRules(
        units.isEmpty() ? SummaryRules.DEFAULT.units() : units,
        zone(zone),
        seconds(maxGapSeconds),
        seconds(silenceSeconds),
        seconds(Math.max(keepHours * 3600, (double) SummaryRules.DEFAULT.keep().toSeconds())),
        cutPoints.chosen());
  }

  /** A time zone by the name that a user gave. */
  public static ZoneId zone(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      throw new InputException(
          "There is no time zone \""
              + name
              + "\". Use a name such as Europe/Berlin or UTC, or an offset such as +05:30.",
          e);
    }
  }

  private static Duration seconds(double seconds) {
    return Duration.ofMillis(Math.round(seconds * 1000));
  }
}
