package io.kinestream.cli.research;

import io.kinestream.cli.common.DataOptions;
import io.kinestream.models.InputException;
import io.kinestream.models.methods.motionunits.MotionUnits;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.runtime.guard.SignalGuard;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Decision;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.train.Trainer;
import io.kinestream.models.train.TrainingSet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.ObjIntConsumer;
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
    Recipe loaded = Recipes.load(recipe).with(assignments);
    if (!loaded.tree().at("/scorer/type").asText().equals("units")
        || !loaded.tree().at("/front_end/type").asText().equals("hamming")) {
      throw new InputException(
          "Recipe "
              + loaded.name()
              + " has no motion units. Use "
              + MotionUnits.RECIPE
              + " or a recipe that extends it.");
    }
    return loaded;
  }

  /** The data, which has at least two subjects. */
  TrainingSet read(Progress progress) {
    Recipe wanted = recipe();
    TrainingSet set = TrainingSet.of(dataOptions.open(data, progress), wanted, progress);
    if (subjects(set).size() < 2) {
      throw new InputException(
          "This needs labelled data of at least two subjects, to train on one and try another. "
              + data
              + " has only "
              + subjects(set)
              + ".");
    }
    return set;
  }

  static List<String> subjects(TrainingSet set) {
    return set.segments().stream()
        .filter(segment -> !segment.runs().isEmpty())
        .map(segment -> segment.stream().subject())
        .distinct()
        .sorted()
        .toList();
  }

  /** Trains on every subject but some. */
  Pipeline train(TrainingSet set, Collection<String> heldOut, Recipe variant) {
    List<Segment> kept =
        set.segments().stream()
            .filter(segment -> !heldOut.contains(segment.stream().subject()))
            .toList();
    return Pipeline.of(
        new Trainer(seed, Progress.SILENT)
            .train(new TrainingSet(set.schema(), kept), variant, null));
  }

  /** Decodes a segment as a stream would be, and gives each answer with its window's label. */
  static void decode(Pipeline pipeline, Segment samples, ObjIntConsumer<Decision> labelled) {
    Stages stages = pipeline.stages();
    SignalGuard guard = new SignalGuard(pipeline.schema(), pipeline.stored().ranges());
    Segment windows =
        stages
            .frontEnd()
            .windows(
                new Segment(
                    samples.stream(),
                    guard.clean(guard.start(), samples.frames()),
                    samples.labels()));
    try (Scorer.Session session = stages.scorer().open()) {
      Frames scores = session.score(windows.frames(), stages.scorer().width());
      StageState state = stages.decoder().start();
      for (int row = 0; row < scores.count(); row++) {
        Decision decision = stages.decoder().decode(state, scores, row);
        if (decision != null && windows.labels()[row] != Segment.UNLABELLED) {
          labelled.accept(decision, windows.labels()[row]);
        }
      }
    }
  }
}
