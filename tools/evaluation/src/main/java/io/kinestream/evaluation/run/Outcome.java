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
    List<CandidateScores> standings,
    List<String> notices) {
  public int foldsRun() {
    return standings.get(0).folds().size();
  }

  public List<PairedTest> pairedTests() {
    return PairedTest.againstFirst(standings);
  }

  public boolean hasIntents() {
    return standings.stream().anyMatch(standing -> standing.candidate().hasIntents());
  }
}
