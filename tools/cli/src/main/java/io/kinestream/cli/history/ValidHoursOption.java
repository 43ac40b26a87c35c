package io.kinestream.cli.history;

import io.kinestream.models.InputException;
import java.time.Duration;
import picocli.CommandLine.Option;

/** The option that says which days of a study are valid. */
public final class ValidHoursOption {
  @Option(
      names = "--valid-hours",
      paramLabel = "X",
      description = "The least wear of a valid day. Means are over valid days (default: 10).")
  private double hours = 10;

  public Duration wear() {
    if (!(hours >= 0 && hours <= 24)) {
      throw new InputException("--valid-hours must be from 0 to 24, not " + hours + ".");
    }
    return Duration.ofMillis(Math.round(hours * 3_600_000));
  }
}
