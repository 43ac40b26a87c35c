package io.kinestream.cli.models;

import io.kinestream.cli.alerts.AlertRuleOptions;
import io.kinestream.cli.common.DataOptions;
import io.kinestream.cli.common.SafeText;
import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.models.Recognizer;
import io.kinestream.models.alerts.AlertRules;
import io.kinestream.models.falls.FallNetwork;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.store.ReadyModel;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs a model over recordings in this process. */
@Command(
    name = "recognize",
    description = "Recognise recordings in this process, with the results that the job would give.",
    footer = {
      "",
      "Examples:",
      "  kinestream recognize phone.csv --out results/",
      "  kinestream recognize recordings/ --model walk.model --out results/"
    })
public final class RecognizeCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "DATA", description = "A file, folder or zip of recordings.")
  private Path data;

  @Option(
      names = "--model",
      paramLabel = "MODEL",
      description = "A ready-made model, or a file written by train or import (default: everyday).")
  private @Nullable Path model;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the results, as JSON Lines.")
  private Path out;

  @Option(
      names = "--falls",
      paramLabel = "FILE",
      description = "A network written by falls, in place of the ready-made one.")
  private @Nullable Path falls;

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "The time zone of --hours (default: UTC).")
  private ZoneId zone = ZoneOffset.UTC;

  @Option(names = "--probabilities", description = "Add every label's probability to activities.")
  private boolean probabilities;

  @Mixin private AlertRuleOptions alertOptions;

  @Mixin private DataOptions dataOptions;

  @Override
  public void run() {
    Pipeline loaded = model == null ? Pipeline.load(ReadyModel.DEFAULT) : Pipeline.load(model);
    Pipeline chosen = falls == null ? loaded : loaded.withFalls(FallNetwork.read(falls));
    Pipeline pipeline = probabilities ? chosen.withProbabilities() : chosen;
    AlertRules rules = alertOptions.rules();
    ActivityTimes times = new ActivityTimes();
    String summary;
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      List<Recording> recordings = dataOptions.open(data, progress, pipeline.schema().channels());
      try (ResultFiles files = new ResultFiles(out, times, rules, zone)) {
        RecordingChecks checks = new RecordingChecks(pipeline, progress);
        try (Recognizer recognizer = pipeline.recognizer(checks.andThen(files), checks::refused)) {
          for (int i = 0; i < recordings.size(); i++) {
            Recording recording = recordings.get(i);
            recording.read(
                packet -> {
                  if (checks.admits(packet)) {
                    recognizer.accept(packet);
                  }
                });
            recognizer.end(recording.stream());
            files.end(recording.stream());
            checks.ended(recording.stream());
            progress.advance("Recognising", i + 1, recordings.size());
          }
        }
        checks.requireResults();
        summary = files.finish();
      }
    }
    PrintWriter terminal = spec.commandLine().getOut();
    terminal.println(SafeText.visible("Model " + pipeline.id() + origin()));
    terminal.println("Wrote " + summary + " to " + out + ".");
    terminal.println();
    terminal.println(times.table());
  }

  private String origin() {
    Optional<ReadyModel> ready =
        model == null ? Optional.of(ReadyModel.DEFAULT) : ReadyModel.insteadOf(model);
    return ready
        .map(known -> ", ready-made. \"kinestream models " + known.key() + "\" gives its limits.")
        .orElse(", from " + model + ".");
  }
}
