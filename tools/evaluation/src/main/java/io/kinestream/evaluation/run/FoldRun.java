package io.kinestream.evaluation.run;

import io.kinestream.evaluation.metrics.Judge;
import io.kinestream.evaluation.metrics.Truth;
import io.kinestream.evaluation.plan.Fold;
import io.kinestream.evaluation.plan.Protocol;
import io.kinestream.models.Packet;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.methods.intent.lirnet.ActivationMap;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.runtime.guard.SignalGuard;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.train.TrainingSet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Tests candidates on one fold, unless the store already has their results. */
final class FoldRun {
  private final Fold fold;
  private final Protocol protocol;
  private final FoldStore store;
  private final Route route;
  private final FoldModels models;

  FoldRun(Fold fold, Protocol protocol, FoldStore store, Route route) {
    this.fold = fold;
    this.protocol = protocol;
    this.store = store;
    this.route = route;
    this.models = new FoldModels(fold, protocol.seed(), store);
  }

  /** Progress is reported under the name {@code place}. */
  FoldScore score(Recipe recipe, String place, Progress progress) {
    Path file = store.resultFile(fold, recipe, route);
    Optional<FoldStore.Finished> kept = FoldStore.read(file);
    if (kept.isEmpty()) {
      FoldStore.write(
          file,
          test(
              models.of(recipe, new FoldLog(place, progress)),
              store.modelFile(fold, recipe),
              new FoldLog(place, progress)));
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
        fold, facts, tested, store.modelFile(fold, recipe), file, kept.isPresent());
  }

  private FoldStore.Finished test(FoldModels.Trained trained, Path modelFile, FoldLog log) {
    Pipeline pipeline = Pipeline.of(trained.model());
    List<Result> results = new ArrayList<>();
    double nanos =
        route.recognize(pipeline, modelFile, testPackets(pipeline.schema()), results::add, log);
    return new FoldStore.Finished(
        new FoldFacts(
            pipeline.id(),
            pipeline.schema().rateHz(),
            pipeline.stages().frontEnd().hopSeconds(),
            trained.model().parameters(),
            modelFile.toFile().length(),
            trained.run(),
            nanos / 1e9,
            activationMap(pipeline),
            log.notices()),
        results);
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

  private @Nullable ActivationMap activationMap(Pipeline pipeline) {
    if (!pipeline.hasIntents()) {
      return null;
    }
    SignalGuard guard = new SignalGuard(pipeline.schema(), pipeline.stored().ranges());
    List<Segment> segments =
        TrainingSet.align(
                fold.test().stream().map(Fold.Part::recording).toList(),
                pipeline.schema(),
                Progress.SILENT)
            .stream()
            .map(
                raw ->
                    new Segment(
                        raw.stream(), guard.clean(guard.start(), raw.frames()), raw.labels()))
            .toList();
    return ActivationMap.of(pipeline.stages(), segments).orElse(null);
  }
}
