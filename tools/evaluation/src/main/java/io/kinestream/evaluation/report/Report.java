package io.kinestream.evaluation.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.kinestream.evaluation.run.Outcome;
import io.kinestream.models.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Writes an outcome's files. */
public final class Report {
  /** The folder of finished folds, beside the report. */
  public static final String FOLDS = "folds";

  private Report() {}

  public static void write(Outcome outcome, Path folder) {
    write(folder.resolve("metrics.json"), MetricsJson.of(outcome));
  }

  static String summary(Outcome outcome) {
    return "Split "
        + outcome.protocol().split().name()
        + ", "
        + outcome.foldsRun()
        + " of "
        + Numbers.count(outcome.splitFolds(), "fold")
        + ", "
        + Numbers.count(outcome.standings().get(0).subjects().size(), "subject")
        + " tested"
        + (outcome.via().equals("kafka") ? " through Kafka and Flink." : " in process.");
  }

  private static void write(Path file, String text) {
    Path partial = file.resolveSibling(file.getFileName() + ".partial");
    try {
      Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
      Files.write(partial, text.getBytes(UTF_8));
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new InputException("The report cannot be written to " + file + ": " + e, e);
    }
  }
}
