package io.kinestream.cli.research;

import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.cli.common.TextTable;
import io.kinestream.evaluation.bayes.SweepCharts;
import io.kinestream.evaluation.bayes.ThresholdSweep;
import io.kinestream.evaluation.chart.ChartFiles;
import io.kinestream.models.InputException;
import io.kinestream.models.methods.bayes.DecisionTrials;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.web.markup.Tag;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Reports the error and the samples of single Bayesian decisions. */
@Command(
    name = "bayes",
    description =
        "Measure the error and the samples per decision of recipe bayes against the belief threshold and the context weight. Labels cut the stretches that are decided, so these are not live figures.",
    footer = {
      "",
      "Example:",
      "  kinestream bayes unseen/ --model bayes.model --thresholds 0.5,0.9 --context-weights 0,0.7 --out charts"
    })
public final class BayesCommand implements Runnable {
  private static final int MAX_TRIALS = 1_000_000;

  @Spec private CommandSpec spec;
  @Mixin private LabelledData data;

  @Option(
      names = "--thresholds",
      split = ",",
      paramLabel = "BELIEF",
      defaultValue = "0.1,0.5,0.7,0.9,0.99",
      description = "From 0 to 1 (default: ${DEFAULT-VALUE}).")
  private List<Double> thresholds;

  @Option(
      names = "--context-weights",
      split = ",",
      paramLabel = "WEIGHT",
      defaultValue = "0,0.3,0.7,1",
      description = "From 0, which is no context, to 1 (default: ${DEFAULT-VALUE}).")
  private List<Double> weights;

  @Option(
      names = "--trials",
      paramLabel = "N",
      description = "The decisions behind each figure (default: 10000).")
  private int trials = 10_000;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same data and seed give the same figures (default: 1).")
  private long seed = 1;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "Also draws the curves, and the confusion of transitions, as SVG files in this folder.")
  private @Nullable Path charts;

  @Override
  public void run() {
    if (!Stream.concat(thresholds.stream(), weights.stream())
        .allMatch(value -> value >= 0 && value <= 1)) {
      throw new InputException(
          "--thresholds and --context-weights take numbers from 0 to 1, not "
              + thresholds
              + " and "
              + weights
              + ".");
    }
    if (trials < 1 || trials > MAX_TRIALS) {
      throw new InputException(
          "--trials must be from 1 to " + MAX_TRIALS + ", not " + trials + ".");
    }
    Pipeline pipeline = data.model();
    ThresholdSweep sweep;
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      DecisionTrials experiment =
          new DecisionTrials(pipeline.stages(), data.segments(pipeline, progress));
      sweep = ThresholdSweep.run(experiment, thresholds, weights, trials, seed, progress);
    }
    print(sweep);
    if (charts != null) {
      Map<String, Tag> drawn = SweepCharts.draw(sweep);
      ChartFiles.write(charts, drawn);
      spec.commandLine()
          .getOut()
          .printf("Wrote %s to %s.%n", String.join(", ", drawn.keySet()), charts);
    }
  }

  private void print(ThresholdSweep sweep) {
    List<String> header = new ArrayList<>(List.of("threshold", "activities"));
    sweep.contextWeights().forEach(weight -> header.add("transitions, context " + weight));
    TextTable table = new TextTable(1).add(header);
    for (ThresholdSweep.AtThreshold row : sweep.rows()) {
      List<String> cells =
          new ArrayList<>(List.of(Double.toString(row.threshold()), cell(row.activities())));
      row.transitions().forEach(outcome -> cells.add(cell(outcome)));
      table.add(cells);
    }
    PrintWriter out = spec.commandLine().getOut();
    out.println(table);
    out.printf("%nEach cell is the error, and in brackets the mean samples per decision.%n");
    if (sweep.changes() > 0) {
      out.printf(
          Locale.ROOT,
          "The context was right at %.1f%% of the %d labelled changes.%n",
          100 * sweep.contextAccuracy(),
          sweep.changes());
    } else {
      out.println(
          "No transition was tried: in training or here, no label directly follows another.");
    }
  }

  private static String cell(DecisionTrials.Outcome outcome) {
    return String.format(Locale.ROOT, "%.1f%% (%.1f)", 100 * outcome.error(), outcome.samples());
  }
}
