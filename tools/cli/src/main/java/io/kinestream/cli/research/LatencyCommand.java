package io.kinestream.cli.research;

import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.cli.common.TextTable;
import io.kinestream.evaluation.chart.ChartFiles;
import io.kinestream.evaluation.timing.LatencyCharts;
import io.kinestream.models.methods.windowhmm.LatencyTrials;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.web.markup.Tag;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Reports how soon sliding-window HMMs recognise each activity. */
@Command(
    name = "latency",
    description =
        "Measure how soon recipe window-hmm recognises each activity, after frames of zeros and after another bout. Labels cut the bouts, so these are not live figures.",
    footer = {"", "Example:", "  kinestream latency unseen/ --model window-hmm.model --out charts"})
public final class LatencyCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private LabelledData data;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Also draws the latencies, as SVG files in this folder.")
  private @Nullable Path charts;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Draws the bout that comes before each bout (default: 1).")
  private long seed = 1;

  @Override
  public void run() {
    Pipeline pipeline = data.model();
    LatencyTrials trials;
    List<LatencyTrials.Row> rows;
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      trials = new LatencyTrials(pipeline.stages(), data.segments(pipeline, progress));
      rows = trials.run(seed, progress);
    }
    TextTable table =
        new TextTable(1)
            .add("activity", "after zeros, ms", "reached", "after another bout, ms", "reached");
    rows.forEach(row -> add(table, row.activity(), row.padded(), row.concatenated()));
    add(
        table,
        "all bouts",
        LatencyTrials.Latency.pooled(rows.stream().map(LatencyTrials.Row::padded).toList()),
        LatencyTrials.Latency.pooled(rows.stream().map(LatencyTrials.Row::concatenated).toList()));
    PrintWriter out = spec.commandLine().getOut();
    out.println(table);
    out.printf(
        Locale.ROOT,
        "%nEach time is the mean from a bout's start to the last of %d right windows in a row, over the bouts that reached them.%n",
        trials.agreeing());
    if (charts != null) {
      Map<String, Tag> drawn = LatencyCharts.draw(rows, trials.agreeing());
      ChartFiles.write(charts, drawn);
      out.printf("Wrote %s to %s.%n", String.join(", ", drawn.keySet()), charts);
    }
  }

  private static void add(
      TextTable table,
      String name,
      LatencyTrials.Latency padded,
      LatencyTrials.Latency concatenated) {
    table.add(name, millis(padded), reached(padded), millis(concatenated), reached(concatenated));
  }

  private static String millis(LatencyTrials.Latency latency) {
    return latency.reached() == 0 ? "-" : TextTable.fixed(latency.meanMillis(), 0);
  }

  private static String reached(LatencyTrials.Latency latency) {
    return latency.reached() + " of " + latency.bouts();
  }
}
