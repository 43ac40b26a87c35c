package io.kinestream.evaluation.run;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.evaluation.plan.Fold;
import io.kinestream.models.InputException;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.store.StoredModel;
import io.kinestream.models.train.Trainer;
import io.kinestream.models.train.TrainingSet;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives one fold's models, and trains no stage that a stored model already holds. */
final class FoldModels {
  /** A model, which is also in the store. */
  record Trained(Pipeline pipeline, FoldFacts.TrainingRun run) {}

  private final Fold fold;
  private final long seed;
  private final FoldStore store;
  private final Map<Path, Recipe> storedRecipes = new HashMap<>();
  private @Nullable TrainingSet aligned;
  private List<Object> alignedFor = List.of();

  FoldModels(Fold fold, long seed, FoldStore store) {
    this.fold = fold;
    this.seed = seed;
    this.store = store;
  }

  Trained of(Recipe recipe, FoldLog log) {
    Path file = store.modelFile(fold, recipe);
    return FoldStore.readTraining(file)
        .flatMap(run -> readIfSound(file).map(model -> new Trained(Pipeline.of(model), run)))
        .orElseGet(() -> train(recipe, file, log));
  }

  private Trained train(Recipe recipe, Path file, FoldLog log) {
    StoredModel earlier = nearestModel(recipe);
    TrainingSet data = trainingSet(recipe, log);
    long start = InProcess.cpuNanos();
    StoredModel model = new Trainer(seed, log).train(data, recipe, earlier);
    FoldFacts.TrainingRun run =
        new FoldFacts.TrainingRun(
            (InProcess.cpuNanos() - start) / 1e9,
            earlier == null ? 0 : sharedStages(recipe, earlier.recipe()),
            log.curves(),
            log.notices());
    ModelFile.write(model, file);
    FoldStore.writeTraining(file, run);
    return new Trained(Pipeline.of(model), run);
  }

  private TrainingSet trainingSet(Recipe recipe, Progress progress) {
    ObjectNode general = recipe.tree();
    recipe.plans().keySet().forEach(role -> general.remove(role.key()));
    List<Object> wanted = List.of(general.without("unknown_below"), recipe.ownLabels());
    if (aligned == null || !alignedFor.equals(wanted)) {
      aligned =
          TrainingSet.of(
              fold.training().stream().map(Fold.Part::recording).toList(), recipe, progress);
      alignedFor = wanted;
    }
    return aligned;
  }

  /** The stored model of this fold that has the most leading stages in common with a recipe. */
  private @Nullable StoredModel nearestModel(Recipe recipe) {
    Map<Path, Integer> shared = new LinkedHashMap<>();
    for (Path file : store.modelFiles(fold, recipe)) {
      Recipe known =
          storedRecipes.computeIfAbsent(
              file, unread -> readIfSound(unread).map(StoredModel::recipe).orElse(null));
      shared.put(file, known == null ? 0 : sharedStages(recipe, known));
    }
    return shared.entrySet().stream()
        .filter(file -> file.getValue() > 0)
        .max(Map.Entry.comparingByValue())
        .flatMap(file -> readIfSound(file.getKey()))
        .orElse(null);
  }

  private static Optional<StoredModel> readIfSound(Path file) {
    try {
      return Optional.of(ModelFile.read(file).model());
    } catch (InputException absentOrDamaged) {
      return Optional.empty();
    }
  }

  private static int sharedStages(Recipe recipe, Recipe other) {
    return (int)
        recipe.plans().keySet().stream().filter(role -> recipe.agreesUpTo(role, other)).count();
  }
}
