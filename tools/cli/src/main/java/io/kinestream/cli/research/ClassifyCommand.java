package io.kinestream.cli.research;

import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.cli.common.TextTable;
import io.kinestream.models.methods.motionunits.UnitModel;
import io.kinestream.models.runtime.Pipeline;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Classifies whole bouts, as the Motion Units paper does. */
@Command(
    name = "classify",
    description =
        "Classify each labelled bout as a whole. The labels cut the bouts, so this is not a live figure.",
    footer = {"", "Example:", "  kinestream units classify unseen/ --model walk.model"})
final class ClassifyCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private LabelledData data;

  @Override
  public void run() {
    Pipeline pipeline = data.model();
    UnitModel units = new UnitModel(pipeline.stages());
    List<String> labels = pipeline.schema().labels();
    int[][] confusion = new int[labels.size()][labels.size()];
    List<UnitModel.Bout> bouts;
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      bouts = data.bouts(pipeline, units, progress);
      for (int i = 0; i < bouts.size(); i++) {
        confusion[bouts.get(i).label()][units.classify(bouts.get(i))]++;
        progress.advance("Classifying", i + 1, bouts.size());
      }
    }
    TextTable table =
        new TextTable(1).add(List.of("activity", "bouts", "right", "most often taken for"));
    int right = 0;
    for (int label = 0; label < labels.size(); label++) {
      int[] row = confusion[label];
      int own = label;
      String rival =
          IntStream.range(0, row.length)
              .filter(other -> other != own && row[other] > 0)
              .boxed()
              .max(Comparator.comparingInt(other -> row[other]))
              .map(labels::get)
              .orElse("");
      table.add(
          List.of(
              labels.get(label),
              Integer.toString(Arrays.stream(row).sum()),
              Integer.toString(row[label]),
              rival));
      right += row[label];
    }
    PrintWriter out = spec.commandLine().getOut();
    out.println(table);
    out.printf(
        Locale.ROOT,
        "%nAccuracy %.3f on %d bouts, with %d states, %d units and %d Gaussians.%n",
        (double) right / bouts.size(),
        bouts.size(),
        units.states(),
        units.units(),
        units.gaussians());
  }
}
