package io.kinestream.evaluation.run;

import io.kinestream.evaluation.disturb.Disturbance;
import io.kinestream.evaluation.metrics.Judge;
import io.kinestream.evaluation.metrics.Judging;
import io.kinestream.evaluation.metrics.Scorecard;
import io.kinestream.evaluation.metrics.Truth;
import io.kinestream.evaluation.plan.Candidate;
import io.kinestream.evaluation.plan.Corpus;
import io.kinestream.evaluation.plan.Fold;
import io.kinestream.evaluation.plan.GivenModel;
import io.kinestream.evaluation.plan.Predictions;
import io.kinestream.evaluation.plan.Protocol;
import io.kinestream.models.Packet;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.methods.intent.lirnet.ActivationMap;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.runtime.align.Aligner;
import io.kinestream.models.runtime.guard.SignalGuard;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.train.TrainingSet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Tests candidates on one fold, unless the store already has their results. */
final class FoldRun {
  private static final FoldFacts.TrainingRun UNTRAINED =
      new FoldFacts.TrainingRun(Double.NaN, 0, Map.of(), List.of());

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
  FoldScore score(Candidate candidate, String place, Progress progress) {
    Predictions predictions = candidate.predictions();
    if (predictions != null) {
      FoldStore.Finished read = PredictedFold.read(predictions, fold, UNTRAINED);
      return new FoldScore(
          fold, read.facts(), judge(fold, read, candidate.recipe()), null, null, false);
    }
    Fold tested = fold;
    for (Disturbance disturbance : candidate.disturbances()) {
      tested = tested.disturbed(disturbance, protocol.seed());
    }
    GivenModel given = candidate.model();
    Recipe recipe = candidate.recipe().after(protocol.labelMap());
    Path modelFile = given == null ? store.modelFile(fold, recipe) : store.modelFile(given);
    Path file = store.resultFile(modelFile, tested, route);
    Optional<FoldStore.Finished> kept = FoldStore.read(file);
    if (kept.isEmpty()) {
      FoldModels.Trained trained =
          given == null
              ? models.of(recipe, new FoldLog(place, progress))
              : new FoldModels.Trained(given.pipeline(), UNTRAINED);
      FoldStore.write(file, test(trained, tested, modelFile, new FoldLog(place, progress)));
    }
    // Scoring what was stored gives a fresh fold and a reused one the same rounding.
    FoldStore.Finished finished = kept.or(() -> FoldStore.read(file)).orElseThrow();
    return new FoldScore(
        fold,
        finished.facts(),
        judge(tested, finished, candidate.recipe()),
        modelFile,
        file,
        kept.isPresent());
  }

  private List<FoldScore.Tested> judge(Fold tested, FoldStore.Finished finished, Recipe recipe) {
    Judging judging = protocol.judging();
    FoldFacts facts = finished.facts();
    Judge.Scales scales =
        new Judge.Scales(judging.marginMicros(), facts.rateHz(), facts.hopSeconds());
    Map<StreamId, List<Result>> byStream =
        finished.results().stream().collect(Collectors.groupingBy(Result::stream));
    List<FoldScore.Tested> scores = new ArrayList<>();
    for (Fold.Part part : tested.test()) {
      Corpus.Entry entry = part.entry();
      Truth truth = judging.truth(entry.truth(), protocol.labelMap(), recipe);
      List<Result> results = byStream.getOrDefault(entry.stream(), List.of());
      Scorecard scorecard =
          Judge.score(
              truth,
              results,
              truth.settled(judging.settleMicros()).and(part::isLabelledAt),
              scales);
      scores.add(
          new FoldScore.Tested(
              entry.stream(),
              entry.place(),
              truth.startMicros(),
              truth.endMicros(),
              truth.track(),
              Judge.watched(truth, results),
              scorecard.samples().labels().stream()
                  .collect(Collectors.toMap(label -> label, truth::rightAnswers)),
              scorecard));
    }
    return scores;
  }

  private FoldStore.Finished test(
      FoldModels.Trained trained, Fold tested, Path modelFile, FoldLog log) {
    Pipeline pipeline = trained.pipeline();
    List<Result> results = new ArrayList<>();
    double nanos =
        route.recognize(
            pipeline, modelFile, testPackets(tested, pipeline.schema(), log), results::add, log);
    return new FoldStore.Finished(
        new FoldFacts(
            pipeline.id(),
            pipeline.schema().labels(),
            pipeline.schema().rateHz(),
            pipeline.stages().frontEnd().hopSeconds(),
            pipeline.stored().parameters(),
            modelFile.toFile().length(),
            trained.run(),
            nanos / 1e9,
            activationMap(tested, pipeline),
            log.notices()),
        results);
  }

  private static Map<StreamId, List<Packet>> testPackets(
      Fold fold, Schema schema, Progress progress) {
    Aligner aligner = new Aligner(schema);
    Map<StreamId, List<Packet>> streams = new LinkedHashMap<>();
    for (Fold.Part part : fold.test()) {
      StreamId stream = part.entry().stream();
      List<Packet> packets = part.entry().packets();
      List<String> absent =
          TrainingSet.absentChannels(
              schema,
              new LinkedHashSet<>(
                  packets.stream().flatMap(packet -> packet.channels().stream()).toList()),
              "For session " + stream.session() + " of " + stream.subject() + ", the model");
      if (!absent.isEmpty()) {
        progress.notice(
            "Some test recordings lack "
                + String.join(", ", absent)
                + ", and are recognised without.");
      }
      streams.put(stream, packets.stream().filter(aligner::concerns).toList());
    }
    return streams;
  }

  private static @Nullable ActivationMap activationMap(Fold fold, Pipeline pipeline) {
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
