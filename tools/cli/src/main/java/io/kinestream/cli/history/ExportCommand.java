package io.kinestream.cli.history;

import io.kinestream.archive.ArchivedSamples;
import io.kinestream.archive.export.SampleExport;
import io.kinestream.cli.common.Brokers;
import io.kinestream.cli.common.SafeText;
import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.cli.common.Words;
import io.kinestream.models.InputException;
import io.kinestream.models.spi.Progress;
import io.kinestream.store.Database;
import io.kinestream.store.History;
import io.kinestream.study.StoredStudy;
import io.kinestream.study.tables.StudyFolder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Writes the store's history as the files of a report, and samples as recordings. */
@Command(
    name = "export",
    description = {
      "Write the stored people, days, hours, minutes, bouts and alerts as the tables and the page of report.",
      "It works whether or not serve is running."
    },
    footer = {
      "",
      "Examples:",
      "  kinestream export --state-dir state/ --out study/",
      "  kinestream export --state-dir state/ --subjects p01 --from 2026-03-01 \\",
      "      --to 2026-03-07 --format parquet --samples --out week/"
    })
public final class ExportCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private HistoryOptions options;
  @Mixin private DayChoice choice;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for report.html and the tables.")
  private Path out;

  @Option(names = "--format", paramLabel = "FORMAT", description = "csv or parquet (default: csv).")
  private SampleExport.Format format = SampleExport.Format.CSV;

  @Option(
      names = "--samples",
      description = "Also write the samples, as recordings in the subfolder samples.")
  private boolean withSamples;

  @Mixin private ValidHoursOption validHours;

  @Override
  public void run() {
    choice.check();
    Duration validWear = validHours.wear();
    StudyFolder.requireNoEvaluationIn(out);
    if (withSamples && Files.exists(out.resolve("samples"))) {
      throw new InputException(
          out.resolve("samples") + " exists already. Name a new folder with --out.");
    }
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr());
        Database database = options.openDatabase()) {
      History history = new History(database);
      try (ArchivedSamples samples = catchUp(database, history, progress)) {
        List<StoredStudy.Choice> chosen =
            choice.of(history, samples == null ? Set.of() : samples.subjects());
        long written = samples == null ? 0 : writeSamples(samples, chosen);
        StoredStudy study =
            new StoredStudy(
                history, chosen, format == SampleExport.Format.PARQUET, validWear, SafeText::cell);
        if (study.isEmpty() && written == 0) {
          throw new InputException(
              "The store has no summary of those subjects and days. A wearer's first comes with the end of a minute.");
        }
        List<Integer> days = study.write("Export", out, progress);
        progress.close();
        spec.commandLine()
            .getOut()
            .println(
                "Exported "
                    + Words.count(days.stream().mapToLong(count -> count).sum(), "day")
                    + " of "
                    + Words.count(days.size(), "subject")
                    + (withSamples ? " and " + Words.count(written, "sample") : "")
                    + ". Open "
                    + out.resolve("report.html")
                    + ". The tables are beside it.");
      }
    }
  }

  /** Takes what only the topics hold yet, and gives the samples if they are wanted. */
  private @Nullable ArchivedSamples catchUp(Database database, History history, Progress progress) {
    if (options.hasBrokers()) {
      try (Brokers brokers = options.openBrokers()) {
        HistoryOptions.catchUp(brokers, database);
        return withSamples ? options.openSamples(brokers.kafka(), history, choice.named()) : null;
      } catch (InputException e) {
        progress.notice("The export lacks whatever is only in the topics yet. " + e.getMessage());
      }
    }
    return withSamples ? options.openSamples(null, history, choice.named()) : null;
  }

  private long writeSamples(ArchivedSamples samples, List<StoredStudy.Choice> chosen) {
    return chosen.stream()
        .mapToLong(
            each ->
                SampleExport.write(
                        samples,
                        each.subject(),
                        each.range().fromMicros(),
                        each.range().toMicros(),
                        out.resolve("samples"),
                        format)
                    .samples())
        .sum();
  }
}
