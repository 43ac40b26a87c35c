package io.kinestream.cli.research;

import io.kinestream.cli.common.DataOptions;
import io.kinestream.evaluation.units.UnitTrials;
import io.kinestream.models.methods.motionunits.MotionUnits;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.train.TrainingSet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments of a tool that trains motion units on some subjects and tries them on others. */
final class TrainingData {
  @Parameters(paramLabel = "DATA", description = "A file, folder or zip of labelled recordings.")
  private Path data;

  @Option(
      names = "--recipe",
      paramLabel = "NAME|FILE",
      description = "A recipe with motion units (default: motion-units).")
  private String recipe = MotionUnits.RECIPE;

  @Option(
      names = "--set",
      paramLabel = "SETTING=VALUE",
      description = "Changes a setting of the recipe, as in scorer.gaussians=1. May be repeated.")
  private List<String> assignments = new ArrayList<>();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The same data and seed give the same figures (default: 1).")
  private long seed = 1;

  @Mixin private DataOptions dataOptions;

  Recipe recipe() {
    return UnitTrials.requireUnits(Recipes.load(recipe).with(assignments));
  }

  UnitTrials read(Progress progress) {
    Recipe wanted = recipe();
    TrainingSet set = TrainingSet.of(dataOptions.open(data, progress), wanted, progress);
    return UnitTrials.of(set, seed, data.toString());
  }
}
