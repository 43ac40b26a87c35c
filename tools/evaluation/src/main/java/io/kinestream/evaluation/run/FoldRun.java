package io.kinestream.evaluation.run;

import io.kinestream.evaluation.metrics.Judge;
import io.kinestream.evaluation.metrics.Truth;
import io.kinestream.evaluation.plan.Candidate;
import io.kinestream.evaluation.plan.Fold;
import io.kinestream.evaluation.plan.Protocol;
import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.pipeline.Pipeline;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.stage.Progress;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.store.StoredModel;
import io.kinestream.models.train.Trainer;
import io.kinestream.models.train.TrainingSet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes candidates through one fold, and trains nothing that the store already holds. */
final class FoldRun {
  private final Fold fold;
  private final Protocol protocol;
  private final FoldStore store;
  private final Route route;
  private final Map<Path, Recipe> storedRecipes = new HashMap<>();
  private @Nullable TrainingSet aligned;
  private List<Object> alignedFor = List.of();

  FoldRun(Fold fold, Protocol protocol, FoldStore store, Route route) {
    this.fold = fold;
    this.protocol = protocol;
    this.store = store;
    this.route = route;
  }

  FoldScore score(Candidate candidate, FoldLog log) {
    Path file = store.resultFile(fold, candidate.recipe(), route);
    Optional<FoldStore.Finished> kept = FoldStore.read(file);
    if (kept.isEmpty()) {
      FoldStore.write(file, run(candidate.recipe(), log));
    }
    // Scoring what was stored gives a fresh fold and a reused one the same rounding.
    FoldStore.Finished finished = kept.or(() -> FoldStore.read(file)).orElseThrow();
    FoldFacts facts = finished.facts();
    Judge.Scales scales =
        new Judge.Scales(protocol.marginMicros(), facts.rateHz(), facts.hopSeconds());
    Map<StreamId, List<Result>> byStream =
        finished.results().stream().collect(Collectors.groupingBy(Result::stream));
    List<FoldScore.Tested> tested = new ArrayList<>();
    for (Fold.Part part : fold.test()) {
      Truth truth = part.entry().truth();
      List<Result> results = byStream.getOrDefault(part.entry().stream(), List.of());
      tested.add(
          new FoldScore.Tested(
              part.entry(),
              Judge.score(truth, results, part::isLabelledAt, scales),
              Judge.watched(truth, results)));
    }
    return new FoldScore(
        fold, facts, tested, store.modelFile(fold, candidate.recipe()), file, kept.isPresent());
  }

  private FoldStore.Finished run(Recipe recipe, FoldLog log) {
    StoredModel earlier = nearestModel(recipe);
    TrainingSet data = trainingSet(recipe, log);
    long start = InProcess.cpuNanos();
    StoredModel model = new Trainer(protocol.seed(), log).train(data, recipe, earlier);
    double trainingSeconds = (InProcess.cpuNanos() - start) / 1e9;
    Path modelFile = store.modelFile(fold, recipe);
    ModelFile.write(model, modelFile);
    Pipeline pipeline = Pipeline.of(model);
    List<Result> results = new ArrayList<>();
    double nanos =
        route.recognize(pipeline, modelFile, testPackets(model.schema()), results::add, log);
    return new FoldStore.Finished(
        new FoldFacts(
            pipeline.id(),
            model.schema().rateHz(),
            pipeline.stages().frontEnd().hopSeconds(),
            model.parameters(),
            modelFile.toFile().length(),
            trainingSeconds,
            earlier == null ? 0 : sharedStages(recipe, earlier.recipe()),
            nanos / 1e9,
            log.curves(),
            log.notices()),
        results);
  }

  private TrainingSet trainingSet(Recipe recipe, Progress progress) {
    List<Object> wanted = List.of(recipe.rateHz(), recipe.channels());
    if (aligned == null || !alignedFor.equals(wanted)) {
      aligned =
          TrainingSet.of(
              fold.training().stream().map(Fold.Part::recording).toList(), recipe, progress);
      alignedFor = wanted;
    }
    return aligned;
  }

  private Map<StreamId, List<Packet>> testPackets(Schema schema) {
    Map<StreamId, List<Packet>> streams = new LinkedHashMap<>();
    for (Fold.Part part : fold.test()) {
      StreamId stream = part.entry().stream();
      List<Packet> packets = part.entry().packets();
      TrainingSet.requireChannels(
          schema.channels(),
          packets.stream().flatMap(packet -> packet.channels().stream()).distinct().toList(),
          "For session " + stream.session() + " of " + stream.subject() + ", the model");
      streams.put(
          stream,
          packets.stream()
              .filter(packet -> !Collections.disjoint(packet.channels(), schema.channels()))
              .toList());
    }
    return streams;
  }

  /** The stored model of this fold that has the most leading stages in common with a recipe. */
  private @Nullable StoredModel nearestModel(Recipe recipe) {
    StoredModel nearest = null;
    int most = 0;
    for (Path file : store.modelFiles(fold)) {
      Recipe known = storedRecipes.get(file);
      if (known == null || sharedStages(recipe, known) > most) {
        StoredModel model = readIfSound(file);
        if (model != null) {
          storedRecipes.put(file, model.recipe());
          if (sharedStages(recipe, model.recipe()) > most) {
            most = sharedStages(recipe, model.recipe());
            nearest = model;
          }
        }
      }
    }
    return nearest;
  }

  private static @Nullable StoredModel readIfSound(Path file) {
    try {
      return ModelFile.read(file).model();
    } catch (InputException damaged) {
      return null;
    }
  }

  private static int sharedStages(Recipe recipe, Recipe other) {
    return (int)
        recipe.plans().keySet().stream().filter(role -> recipe.agreesUpTo(role, other)).count();
  }
}
