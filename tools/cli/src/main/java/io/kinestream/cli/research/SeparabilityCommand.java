package io.kinestream.cli.research;

import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.cli.common.TextTable;
import io.kinestream.models.methods.motionunits.Separability;
import io.kinestream.models.methods.motionunits.UnitModel;
import io.kinestream.models.runtime.Pipeline;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Measures how distinct the units are. */
@Command(
    name = "separability",
    description =
        "Align labelled bouts, and measure how well LDA, 5 nearest neighbours and the nearest centroid tell each window's unit.",
    footer = {"", "Example:", "  kinestream units separability unseen/ --model walk.model"})
final class SeparabilityCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private LabelledData data;

  @Override
  public void run() {
    Pipeline pipeline = data.model();
    UnitModel units = new UnitModel(pipeline.stages());
    Separability found;
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      found = Separability.of(units, data.bouts(pipeline, units, progress));
    }
    TextTable table = new TextTable(1).add(List.of("classifier", "accuracy"));
    table.add(List.of("LDA", TextTable.fixed(found.lda(), 3)));
    table.add(List.of("nearest neighbours", TextTable.fixed(found.neighbours(), 3)));
    table.add(List.of("nearest centroid", TextTable.fixed(found.centroid(), 3)));
    PrintWriter out = spec.commandLine().getOut();
    out.println(table);
    out.printf(
        Locale.ROOT,
        "%nCross-validated on %d windows; the model has %d units.%n",
        found.windows(),
        units.units());
  }
}
