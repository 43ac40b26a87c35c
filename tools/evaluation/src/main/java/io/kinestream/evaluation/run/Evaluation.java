package io.kinestream.evaluation.run;

import io.kinestream.evaluation.disturb.Disturbance;
import io.kinestream.evaluation.plan.Candidate;
import io.kinestream.evaluation.plan.Corpus;
import io.kinestream.evaluation.plan.Fold;
import io.kinestream.evaluation.plan.Predictions;
import io.kinestream.evaluation.plan.Protocol;
import io.kinestream.evaluation.plan.Split;
import io.kinestream.models.InputException;
import io.kinestream.models.spi.Progress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;

/** Trains and tests every candidate on every fold. */
public final class Evaluation {
  /** Hears of each fold that a candidate finishes, on the thread that ran it. */
  public interface Listener {
    void finished(String place, FoldScore score);
  }

  private final Protocol protocol;
  private final Route route;
  private final FoldStore store;
  private final Progress progress;
  private final Listener listener;

  /** Finished folds are kept in {@code folder}, and looked for there. */
  public Evaluation(
      Protocol protocol, Route route, Path folder, Progress progress, Listener listener) {
    this.protocol = protocol;
    this.route = route;
    this.store = new FoldStore(folder, protocol.seed());
    this.progress = progress;
    this.listener = listener;
  }

  /** Runs up to {@code threads} folds at a time. */
  public Outcome run(String data, Corpus corpus, List<Candidate> candidates, int threads) {
    boolean trains = candidates.stream().anyMatch(Candidate::isTrained);
    requireSensible(corpus, candidates, trains);
    List<Fold> all = protocol.split().folds(corpus, protocol.seed());
    List<Fold> chosen = all.subList(0, Math.min(all.size(), protocol.maxFolds()));
    List<Fold> folds =
        chosen.stream().filter(fold -> !trains || Fold.labels(fold.training()).size() > 1).toList();
    if (folds.isEmpty()) {
      throw new InputException(
          "Training needs at least two activities, and no fold of the split "
              + protocol.split().name()
              + " has them. The data has "
              + String.join(", ", corpus.labels())
              + ".");
    }
    List<List<FoldScore>> byFold =
        inParallel(
            folds.stream()
                .<Callable<List<FoldScore>>>map(fold -> () -> run(fold, all.size(), candidates))
                .toList(),
            threads);
    List<CandidateScores> scores =
        IntStream.range(0, candidates.size())
            .mapToObj(
                i ->
                    new CandidateScores(
                        candidates.get(i),
                        byFold.stream().map(ofFold -> ofFold.get(i)).toList(),
                        corpus.folderNames()))
            .toList();
    return new Outcome(
        data,
        corpus,
        protocol,
        route.name(),
        all.size(),
        scores,
        Caveats.of(protocol, corpus, chosen, scores));
  }

  private void requireSensible(Corpus corpus, List<Candidate> candidates, boolean trains) {
    protocol.judging().requireSomeOf(corpus.labels());
    for (Candidate candidate : candidates) {
      Predictions predictions = candidate.predictions();
      if (predictions != null && !candidate.disturbances().isEmpty()) {
        throw new InputException(
            "--disturb needs a model to run, and --results are fixed. Evaluate them apart.");
      }
      if (predictions != null
          && predictions.isByFold()
          && protocol.split().name().equals(Split.NONE)
          && Files.exists(Fold.folder(predictions.folder(), 2))) {
        throw new InputException(
            candidate.base()
                + " has predictions for several folds. Give the --split that made them.");
      }
    }
    if (trains && protocol.split().name().equals(Split.NONE)) {
      throw new InputException(
          "The split none leaves nothing to train a recipe on. It is for --model and --results.");
    }
    if (corpus.hasTriggers()
        && candidates.stream()
            .anyMatch(candidate -> candidate.disturbances().contains(Disturbance.SHUFFLED))) {
      throw new InputException(
          "--disturb shuffled moves bouts away from their triggers. Leave out one of the two.");
    }
    if (protocol.split().leaks()
        && candidates.stream()
            .anyMatch(candidate -> candidate.disturbances().contains(Disturbance.SHUFFLED))) {
      throw new InputException(
          "--disturb shuffled moves whole bouts, which the stratified split divides. Choose another split.");
    }
  }

  private List<FoldScore> run(Fold fold, int folds, List<Candidate> candidates) {
    FoldRun run = new FoldRun(fold, protocol, store, route);
    List<FoldScore> scores = new ArrayList<>();
    for (Candidate candidate : candidates) {
      String place = "Fold " + fold.number() + " of " + folds + ", " + candidate.name();
      try {
        FoldScore score = run.score(candidate, place, progress);
        listener.finished(place, score);
        scores.add(score);
      } catch (InputException e) {
        throw new InputException(place + ": " + e.getMessage(), e);
      }
    }
    return scores;
  }

  private static <T> List<T> inParallel(List<Callable<T>> tasks, int threads) {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    AtomicBoolean failed = new AtomicBoolean();
    try {
      List<Future<Optional<T>>> futures =
          pool.invokeAll(
              tasks.stream()
                  .<Callable<Optional<T>>>map(
                      task ->
                          () -> {
                            try {
                              return failed.get() ? Optional.empty() : Optional.of(task.call());
                            } catch (Exception e) {
                              failed.set(true);
                              throw e;
                            }
                          })
                  .toList());
      List<T> results = new ArrayList<>();
      for (Future<Optional<T>> future : futures) {
        future.get().ifPresent(results::add);
      }
      return results;
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("The evaluation was interrupted.", e);
    } finally {
      pool.shutdownNow();
    }
  }
}
