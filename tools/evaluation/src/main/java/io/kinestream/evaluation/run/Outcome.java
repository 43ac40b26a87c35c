package io.kinestream.evaluation.run;

import io.kinestream.evaluation.plan.Corpus;
import io.kinestream.evaluation.plan.Protocol;
import java.util.List;

/**
 * Everything that an evaluation found.
 *
 * @param data what the user called the data
 * @param via the route's name
 * @param splitFolds how many folds the split has, run or not
 * @param notices what a reader of the figures must know
 */
public record Outcome(
    String data,
    Corpus corpus,
    Protocol protocol,
    String via,
    int splitFolds,
    List<CandidateScores> scores,
    List<String> notices) {
  public int foldsRun() {
    return scores.get(0).folds().size();
  }

  public List<PairedTest> pairedTests() {
    return PairedTest.againstFirst(scores);
  }

  public boolean hasIntents() {
    return scores.stream().anyMatch(scored -> scored.candidate().hasIntents());
  }
}
