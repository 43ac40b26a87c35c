package io.kinestream.cli.results;

import io.kinestream.cli.common.Brokers;
import io.kinestream.kafka.transactions.LostRecords;
import io.kinestream.kafka.transactions.WrittenSpan;
import io.kinestream.models.InputException;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Writes again what an expired transaction lost. */
@Command(
    name = "recover",
    description = {
      "Get back the records of an expired transaction that the job could not recover itself.",
      "The job's log gives the span, in a line with LOST. Let the job catch up first. Running this twice writes nothing twice."
    },
    footer = {
      "",
      "Example:",
      "  kinestream recover --bootstrap-servers 127.0.0.1:9092 \\",
      "      --from 2026-03-01T09:00:00.120Z --to 2026-03-01T09:00:01.118Z"
    })
public final class RecoverCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Mixin private Brokers.Options brokers;

  @Option(
      names = "--from",
      required = true,
      paramLabel = "TIME",
      description = "When the first lost record was written.")
  private String from;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "TIME",
      description = "When the last one was.")
  private String to;

  @Option(names = "--dry-run", description = "Count the lost records, and write nothing.")
  private boolean dryRun;

  @Override
  public void run() {
    Instant start = time("--from", from);
    Instant end = time("--to", to);
    if (end.isBefore(start)) {
      throw new InputException("--to is before --from.");
    }
    brokers.use(kafka -> recover(new LostRecords(kafka, new WrittenSpan(start, end))));
  }

  private void recover(LostRecords lost) {
    PrintWriter out = spec.commandLine().getOut();
    if (lost.counts().isEmpty()) {
      out.println("The topics hold no lost record of that span.");
    } else if (!dryRun) {
      lost.writeAgain();
    }
    lost.counts()
        .forEach(
            (topic, count) ->
                out.println((dryRun ? "Lost: " : "Recovered: ") + count + " in " + topic));
  }

  private static Instant time(String option, String text) {
    try {
      Instant time = Instant.parse(text);
      if (time.isBefore(Instant.EPOCH) || time.isAfter(Instant.parse("2200-01-01T00:00:00Z"))) {
        throw new InputException(option + " must lie between 1970 and 2200.");
      }
      return time;
    } catch (DateTimeParseException e) {
      throw new InputException(
          option + " takes a time such as 2026-03-01T09:00:00.120Z, not \"" + text + "\".", e);
    }
  }
}
