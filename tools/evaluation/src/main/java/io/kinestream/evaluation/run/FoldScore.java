package io.kinestream.evaluation.run;

import io.kinestream.datasets.Dataset;
import io.kinestream.evaluation.metrics.Scorecard;
import io.kinestream.evaluation.plan.Fold;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One candidate's scores on one fold.
 *
 * @param modelFile null, like the file of results, for predictions from elsewhere
 * @param reused whether the results were found on disk
 */
public record FoldScore(
    Fold fold,
    FoldFacts facts,
    List<Tested> recordings,
    @Nullable Path modelFile,
    @Nullable Path resultFile,
    boolean reused) {
  /**
   * The scores of one recording.
   *
   * @param labels the truth over time, in the model's terms
   * @param answers the live answer over time
   * @param rightAnswers those of each label that was judged
   */
  public record Tested(
      StreamId stream,
      Dataset.Place place,
      long startMicros,
      long endMicros,
      LabelTrack labels,
      LabelTrack answers,
      Map<String, List<String>> rightAnswers,
      Scorecard scorecard) {}

  /** The labels that are tested although the model has no right answer to them. */
  public List<String> missingFromTraining() {
    return rightAnswers()
        .filter(label -> Collections.disjoint(label.getValue(), facts.labels()))
        .map(Map.Entry::getKey)
        .distinct()
        .sorted()
        .toList();
  }

  /** The labels that the model has and that this fold does not test. */
  public List<String> missingFromTest() {
    Set<String> tested =
        rightAnswers().flatMap(label -> label.getValue().stream()).collect(Collectors.toSet());
    return facts.labels().stream().filter(label -> !tested.contains(label)).toList();
  }

  private Stream<Map.Entry<String, List<String>>> rightAnswers() {
    return recordings.stream().flatMap(recording -> recording.rightAnswers.entrySet().stream());
  }

  public Scorecard scorecard() {
    Scorecard sum = new Scorecard();
    recordings.forEach(recording -> sum.addAll(recording.scorecard));
    return sum;
  }

  double testSeconds() {
    return recordings.stream()
        .mapToDouble(recording -> (recording.endMicros - recording.startMicros) / 1e6)
        .sum();
  }
}
