package io.kinestream.models.methods.common;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.StreamId;
import io.kinestream.models.math.dl4j.Examples;
import io.kinestream.models.math.dl4j.Learner;
import io.kinestream.models.math.dl4j.Natives;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

class EarlyStoppingTest {
  private static Segment segment(String subject, int... labels) {
    return new Segment(new StreamId(subject, "1"), Frames.NONE, labels);
  }

  @Test
  void holdsOutWholeSubjectsButNotTheOnlyOneWithALabel() {
    List<Segment> segments =
        List.of(
            segment("a", 0, 1),
            segment("a", 0),
            segment("b", 0, 1),
            segment("b", 1),
            segment("rare", 0, 2));
    Random random = new Random(1);
    for (int trial = 0; trial < 20; trial++) {
      EarlyStopping.Split split = new EarlyStopping(1, 1, 1, 0.2).split(segments, random);
      assertThat(split.judging().stream().map(segment -> segment.stream().subject()).toList())
          .isIn(List.of("a", "a"), List.of("b", "b"));
      assertThat(split.fitted()).hasSize(3);
    }
  }

  @Test
  void keepsTheBestEpochAndStopsWhenPatienceEnds() {
    Natives.prepareThread();
    int[] steps = {0};
    Learner rightOnlyInTheSecondEpoch =
        new Learner() {
          @Override
          public double learn(INDArray inputs, INDArray targets) {
            return ++steps[0];
          }

          @Override
          public INDArray output(INDArray inputs) {
            return Nd4j.create(new float[][] {{steps[0] == 2 ? 1 : 0, 0.5f}});
          }

          @Override
          public float[] parameters() {
            return new float[] {steps[0]};
          }
        };
    Examples one = Examples.blank(1, 1);
    Training training =
        new Training(
            List.of(),
            new Stages(new Schema(List.of("x"), 50, List.of("a", "b")), Map.of()),
            1,
            Progress.SILENT);
    assertThat(
            new EarlyStopping(100, 3, 1, 0.2)
                .fit(rightOnlyInTheSecondEpoch, () -> one, one, training))
        .containsExactly(2);
    assertThat(steps[0]).isEqualTo(5);
  }
}
