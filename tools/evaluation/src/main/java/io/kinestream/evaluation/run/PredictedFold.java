package io.kinestream.evaluation.run;

import io.kinestream.evaluation.metrics.Truth;
import io.kinestream.evaluation.plan.Fold;
import io.kinestream.evaluation.plan.Predictions;
import io.kinestream.models.Activity;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/**
 * Matches predictions from elsewhere to a fold's test recordings, and notes those that fit none.
 */
final class PredictedFold {
  private PredictedFold() {}

  static FoldStore.Finished read(
      Predictions predictions, Fold fold, FoldFacts.TrainingRun untrained) {
    Map<StreamId, List<Activity>> streams = predictions.activities(fold);
    List<Result> results = new ArrayList<>(predictions.transitions(fold, streams));
    Set<String> labels = new TreeSet<>();
    DescriptiveStatistics hops = new DescriptiveStatistics();
    long outside = 0;
    for (Fold.Part part : fold.test()) {
      Truth truth = part.entry().truth();
      List<Activity> answers =
          Objects.requireNonNullElse(streams.remove(part.entry().stream()), List.of());
      for (int i = 0; i < answers.size(); i++) {
        outside += truth.covers(answers.get(i).timeMicros()) ? 0 : 1;
        labels.add(answers.get(i).activity());
        if (i > 0) {
          hops.addValue((answers.get(i).timeMicros() - answers.get(i - 1).timeMicros()) / 1e6);
        }
      }
      results.addAll(answers);
    }
    String file = predictions.file(fold).toString();
    List<String> notices = new ArrayList<>();
    if (outside > 0) {
      notices.add(
          outside
              + " answers in "
              + file
              + " lie outside the time of their recordings, and are left out. time_us is in microseconds on the recording's clock.");
    }
    // One file for all folds rightly holds the other folds' recordings.
    if (!predictions.isByFold()) {
      fold.training().forEach(part -> streams.remove(part.entry().stream()));
    }
    if (!streams.isEmpty()) {
      notices.add(
          file
              + " has answers for "
              + streams.size()
              + " recordings that are not tested, such as "
              + name(streams.keySet().iterator().next())
              + ". A tested one is "
              + name(fold.test().get(0).entry().stream())
              + ".");
    }
    double rateHz = fold.test().get(0).entry().packets().get(0).rateHz();
    return new FoldStore.Finished(
        new FoldFacts(
            "",
            List.copyOf(labels),
            rateHz,
            hops.getPercentile(50),
            0,
            0,
            untrained,
            Double.NaN,
            null,
            notices),
        results);
  }

  private static String name(StreamId stream) {
    return "session \"" + stream.session() + "\" of \"" + stream.subject() + "\"";
  }
}
