package io.kinestream.evaluation.run;

import io.kinestream.evaluation.metrics.Scorecard;
import io.kinestream.evaluation.plan.Corpus;
import io.kinestream.evaluation.plan.Fold;
import io.kinestream.models.signal.LabelTrack;
import java.nio.file.Path;
import java.util.List;

/**
 * One candidate's scores on one fold.
 *
 * @param reused whether the results were found on disk
 */
public record FoldScore(
    Fold fold,
    FoldFacts facts,
    List<Tested> recordings,
    Path modelFile,
    Path resultFile,
    boolean reused) {
  /**
   * The scores of one recording.
   *
   * @param answers the live answer over time
   */
  public record Tested(Corpus.Entry entry, Scorecard scorecard, LabelTrack answers) {}

  public Scorecard scorecard() {
    Scorecard sum = new Scorecard();
    recordings.forEach(recording -> sum.addAll(recording.scorecard));
    return sum;
  }

  double testSeconds() {
    return recordings.stream()
        .map(recording -> recording.entry.truth())
        .mapToDouble(truth -> (truth.endMicros() - truth.startMicros()) / 1e6)
        .sum();
  }
}
