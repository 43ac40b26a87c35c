package io.kinestream.models.methods.bayes;

import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StateGraph;
import java.util.List;

/**
 * Scores a sample under each activity and then under each transition seen in training, as the mean
 * over features of the log share of its bin (equation 2). The mean, and not the sum, because
 * channels are far from independent and a threshold should mean the same for 6 of them as for 38.
 *
 * @param logShares at {@code (feature * bins + bin) * classes + class}
 * @param reach the rows on either side of a change that belong to its transition
 */
record Histograms(
    StateGraph graph, List<Succession> transitions, Bins bins, float[] logShares, int reach)
    implements Scorer {
  int labels() {
    return graph.size();
  }

  @Override
  public int width() {
    return labels() + transitions.size();
  }

  @Override
  public Session open() {
    int classes = width();
    int inputs = bins.width();
    return (features, rows) -> {
      float[] scores = new float[rows * classes];
      for (int row = 0; row < rows; row++) {
        int at = row * classes;
        for (int feature = 0; feature < inputs; feature++) {
          int cell =
              (feature * bins.count() + bins.of(feature, features[row * inputs + feature]))
                  * classes;
          for (int c = 0; c < classes; c++) {
            scores[at + c] += logShares[cell + c];
          }
        }
        for (int c = 0; c < classes; c++) {
          scores[at + c] /= inputs;
        }
      }
      return scores;
    };
  }
}
