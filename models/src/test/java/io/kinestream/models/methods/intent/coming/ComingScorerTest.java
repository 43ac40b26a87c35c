package io.kinestream.models.methods.intent.coming;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.models.methods.SimulatedSamples;
import io.kinestream.models.methods.intent.features.LabelledSteps;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StateGraph;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ComingScorerTest {
  /** Level walking leads to stairs up, never down. Each kind of stairs leads to level walking. */
  private static final float[] SUCCESSORS = {0, 1, 0, 1, 0, 0, 1, 0, 0};

  /** The odds of level, up and down, from a network that gives its inputs as probabilities. */
  private static double[] odds(double changeWeight, double contextWeight, float... row) {
    StateGraph graph = LabelledSteps.graph(SimulatedSamples.schema(1, 50, "level", "up", "down"));
    Scorer echo =
        new Scorer() {
          @Override
          public StateGraph graph() {
            return graph;
          }

          @Override
          public Session open() {
            return (features, rows) -> {
              float[] logs = new float[9 * rows];
              IntStream.range(0, logs.length).forEach(i -> logs[i] = (float) Math.log(features[i]));
              return logs;
            };
          }
        };
    try (Scorer.Session session =
        new ComingScorer(graph, echo, 9, SUCCESSORS, changeWeight, contextWeight).open()) {
      float[] scores = session.score(row, 1);
      return IntStream.range(0, 3).mapToDouble(label -> Math.exp(scores[label])).toArray();
    }
  }

  @Test
  void theContextBacksOnlyAChangeThatFollowsThePresentActivity() {
    // The network finds either kind of stairs as likely to have begun; the decoder says level.
    float[] row = {0.1f, 0, 0.1f, 0, 0.4f, 0, 0, 0.4f, 0, 1, 0, 0};

    assertThat(odds(1, 0, row)).containsExactly(new double[] {0.2, 0.4, 0.4}, within(1e-6));
    assertThat(odds(0.5, 1, row))
        .containsExactly(new double[] {0.2 * 1.02, 0.2 * 1.02, 0.2 * 0.02}, within(1e-6));
  }

  @Test
  void anActivityHasBegunForASecondAndEndsInItsLastSixTenths() {
    ComingStates states = new ComingStates(SimulatedSamples.schema(1, 10, "a", "b"));
    int[] labels =
        IntStream.range(0, 60)
            .map(row -> row < 20 ? 0 : row < 50 ? 1 : Segment.UNLABELLED)
            .toArray();

    assertThat(
            IntStream.of(0, 13, 14, 19, 20, 29, 30, 49, 50, 60).map(row -> states.at(labels, row)))
        .containsExactly(0, 0, 2, 2, 4, 4, 3, 3, Segment.UNLABELLED, Segment.UNLABELLED);
  }
}
