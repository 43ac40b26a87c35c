package io.kinestream.cli.research;

import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.cli.common.TextTable;
import io.kinestream.evaluation.units.BoutConfusion;
import io.kinestream.models.methods.motionunits.UnitModel;
import io.kinestream.models.runtime.Pipeline;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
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
    BoutConfusion confusion;
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      confusion =
          new BoutConfusion(units, labels.size(), data.bouts(pipeline, units, progress), progress);
    }
    TextTable table = new TextTable(1).add("activity", "bouts", "right", "most often taken for");
    for (int label = 0; label < labels.size(); label++) {
      table.add(
          labels.get(label),
          Integer.toString(confusion.bouts(label)),
          Integer.toString(confusion.right(label)),
          confusion.commonestError(label).map(labels::get).orElse(""));
    }
    PrintWriter out = spec.commandLine().getOut();
    out.println(table);
    out.printf(
        Locale.ROOT,
        "%nAccuracy %.3f on %d bouts, with %d states, %d units and %d Gaussians.%n",
        confusion.accuracy(),
        confusion.bouts(),
        units.states(),
        units.units(),
        units.gaussians());
  }
}
