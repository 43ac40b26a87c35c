package io.kinestream.cli.research;

import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.cli.common.TextTable;
import io.kinestream.evaluation.units.FeatureSelection;
import io.kinestream.models.InputException;
import io.kinestream.models.methods.motionunits.MotionUnits;
import io.kinestream.models.recipe.Recipe;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Greedy forward selection of the front end's features. */
@Command(
    name = "select",
    description =
        "Choose features one at a time, each time the one that most raises the accuracy of live decoding on every third subject. Each trial trains a model, so small settings help.",
    footer = {
      "",
      "Example:",
      "  kinestream units select recordings/ --set scorer.gaussians=1 --set scorer.lda=0"
    })
final class SelectCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private TrainingData data;

  @Option(
      names = "--from",
      split = ",",
      paramLabel = "FEATURE",
      description = "The features to choose from (default: all).")
  private List<String> offered = new ArrayList<>();

  @Option(
      names = "--per-channel",
      description = "Choose each feature for one channel at a time, and not for all at once.")
  private boolean perChannel;

  @Option(
      names = "--most",
      paramLabel = "N",
      description = "Stop after N features, if accuracy still rises (default: 20).")
  private int most = 20;

  @Override
  public void run() {
    if (most < 1) {
      throw new InputException("--most must be at least 1, not " + most + ".");
    }
    List<String> kinds = offered.isEmpty() ? MotionUnits.features() : offered;
    Recipe recipe = data.recipe().with(FeatureSelection.setting(kinds));
    FeatureSelection selection;
    try (TerminalProgress progress = new TerminalProgress(spec.commandLine().getErr())) {
      selection =
          FeatureSelection.run(data.read(progress), recipe, kinds, perChannel, most, progress);
    }
    TextTable table = new TextTable(1).add("feature added", "accuracy");
    selection
        .steps()
        .forEach(step -> table.add(step.feature(), TextTable.fixed(step.accuracy(), 3)));
    PrintWriter out = spec.commandLine().getOut();
    out.println(table);
    out.printf(
        "%nChosen on %s, so the accuracy is optimistic. The setting:%n%s%n",
        String.join(", ", selection.heldOut()), selection.setting());
  }
}
