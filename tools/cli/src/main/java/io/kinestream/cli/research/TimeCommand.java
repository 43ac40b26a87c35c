package io.kinestream.cli.research;

import io.kinestream.cli.common.DataOptions;
import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.evaluation.samples.AlignedData;
import io.kinestream.evaluation.timing.WindowTimer;
import io.kinestream.models.InputException;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Schema;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Times a model's windows from samples to scores, alone and in batches. */
@Command(
    name = "time",
    description =
        "Measure a model's time per window on one thread, from samples to answer, without Kafka or Flink.",
    footer = {"", "Example:", "  kinestream time recordings/ --model walk.model"})
public final class TimeCommand implements Runnable {
  private static final int MAX_BATCH = 4096;

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "DATA",
      description = "Recordings that suit the model. They are repeated as needed.")
  private Path data;

  @Option(
      names = "--model",
      required = true,
      paramLabel = "MODEL",
      description = "A file written by train.")
  private Path model;

  @Option(
      names = "--batch",
      paramLabel = "N",
      description = "The windows in a batch (default: 256).")
  private int batch = 256;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "CPU time for each measurement, after as long a warm-up (default: 2).")
  private double seconds = 2;

  @Mixin private DataOptions dataOptions;

  @Override
  public void run() {
    if (batch < 1 || batch > MAX_BATCH || !(seconds > 0 && seconds <= 600)) {
      throw new InputException(
          "--batch is from 1 to " + MAX_BATCH + ", and --seconds is above 0 and at most 600.");
    }
    Pipeline pipeline = Pipeline.load(model);
    List<String> lines = new ArrayList<>();
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      WindowTimer timer =
          new WindowTimer(
              pipeline,
              AlignedData.of(
                      dataOptions.open(data, progress, pipeline.schema().channels()),
                      pipeline.stored(),
                      progress)
                  .segments(),
              seconds);
      int total = pipeline.hasIntents() ? 3 : 2;
      progress.advance("Timing", 0, total);
      lines.add(line("activities, batches of " + batch, timer.activities(batch)));
      progress.advance("Timing", 1, total);
      lines.add(line("activities, one at a time", timer.activities(1)));
      progress.advance("Timing", 2, total);
      if (pipeline.hasIntents()) {
        lines.add(line("intents, one at a time", timer.intents()));
        progress.advance("Timing", 3, total);
      }
    }
    PrintWriter out = spec.commandLine().getOut();
    Schema schema = pipeline.schema();
    out.printf(
        Locale.ROOT,
        "Model %s: %d channels at %.0f Hz, %d features a window.%n%n",
        pipeline.id(),
        schema.width(),
        schema.rateHz(),
        pipeline.stages().frontEnd().width());
    out.printf(
        Locale.ROOT,
        "%-30s %9s %12s %12s%n",
        "microseconds a window",
        "windows",
        "thread CPU",
        "wall clock");
    lines.forEach(out::println);
    out.flush();
  }

  private static String line(String name, WindowTimer.Cost cost) {
    return String.format(
        Locale.ROOT,
        "%-30s %9d %12.1f %12.1f",
        name,
        cost.windows(),
        cost.cpuMicros(),
        cost.wallMicros());
  }
}
