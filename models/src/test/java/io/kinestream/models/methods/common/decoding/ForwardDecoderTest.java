package io.kinestream.models.methods.common.decoding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.spi.Decision;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.StateGraph;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ForwardDecoderTest {
  private static final int[] LABELS = {0, 0, 1, 2};
  private static final List<String> UNITS = List.of("a", "b", "c", "d");
  private static final int STATES = LABELS.length;

  @Test
  void agreesWithSummingOverEveryPath() {
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      StateGraph graph = randomGraph(random);
      double scale = random.nextDouble(0.3, 1.5);
      double priorWeight = random.nextDouble();
      float[] scores = new float[6 * STATES];
      double[] emissions = new double[scores.length];
      for (int i = 0; i < scores.length; i++) {
        scores[i] = random.nextFloat(-6, 0);
        emissions[i] =
            Math.pow(
                Math.exp(scores[i])
                    / Math.pow(Math.exp(graph.logPriors()[i % STATES]), priorWeight),
                scale);
      }
      ForwardDecoder decoder = new ForwardDecoder(graph, 3, scale, priorWeight);
      StageState state = decoder.start();
      for (int row = 0; row < 6; row++) {
        Decision decision = decoder.decode(state, frames(scores), row);
        double[] expected = enumerate(graph, emissions, row + 1);
        for (int label = 0; label < 3; label++) {
          assertThat((double) decision.beliefs()[label]).isCloseTo(expected[label], within(1e-6));
        }
        assertThat(decision.confidence())
            .isCloseTo(Arrays.stream(expected).max().orElseThrow(), within(1e-6));
        assertThat(LABELS[UNITS.indexOf(decision.unit())]).isEqualTo(decision.label());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void staysFiniteAndResponsiveOverAMillionExtremeFrames(boolean tempered) {
    Random random = new Random(1);
    // No state can be left, so every change below is one that the graph calls impossible.
    double[] stay = new double[STATES * STATES];
    Arrays.setAll(stay, i -> i / STATES == i % STATES ? 1 : 0);
    StateGraph graph =
        new StateGraph(LABELS, UNITS, new double[] {1, 0, 0, 0}, stay, new double[STATES]);
    ForwardDecoder decoder =
        new ForwardDecoder(
            graph,
            3,
            1,
            0.5,
            tempered ? new ForwardDecoder.Tempering(2, 0.25, 0.45) : ForwardDecoder.Tempering.NONE);
    StageState state = decoder.start();
    Frames frame = frames(new float[STATES]);
    int wrong = 0;
    for (int i = 0; i < 1_000_000; i++) {
      int truth = random.nextInt(STATES);
      Arrays.fill(frame.values(), -1e30f);
      frame.values()[truth] = random.nextFloat(-1e5f, 1e5f);
      Decision decision = decoder.decode(state, frame, 0);
      wrong += decision.label() == LABELS[truth] && decision.confidence() > 0.999 ? 0 : 1;
    }
    assertThat(wrong).isZero();
    assertThat(Arrays.stream(state.doubles()).sum()).isCloseTo(1, within(1e-9));
  }

  @Test
  void theWindowKeepsItsShareOfTheAnswer() {
    ForwardDecoder decoder =
        new ForwardDecoder(sticky(), 2, 1, 0, new ForwardDecoder.Tempering(0, 1, 0.5));
    // The belief goes to 1, so the confidence goes to 0.5 * 1 + 0.5 * 0.6.
    assertThat(hear(decoder, decoder.start(), 0.6, 200).confidence()).isCloseTo(0.8, within(1e-3));
  }

  @Test
  void habituationMakesNewsCountForMoreThanRepetition() {
    ForwardDecoder plain = new ForwardDecoder(sticky(), 2, 1, 0);
    ForwardDecoder habituating =
        new ForwardDecoder(sticky(), 2, 1, 0, new ForwardDecoder.Tempering(2, 0.25, 0));
    assertThat(windowsToSwitch(habituating)).isLessThan(windowsToSwitch(plain));
  }

  private static int windowsToSwitch(ForwardDecoder decoder) {
    StageState state = decoder.start();
    hear(decoder, state, 0.9, 100);
    int windows = 1;
    while (hear(decoder, state, 0.1, 1).label() == 0 && windows < 100) {
      windows++;
    }
    return windows;
  }

  private static Decision hear(ForwardDecoder decoder, StageState state, double first, int times) {
    Frames frame =
        new Frames(
            2,
            1,
            new long[1],
            new short[1],
            new float[] {(float) Math.log(first), (float) Math.log(1 - first)});
    for (int i = 1; i < times; i++) {
      decoder.decode(state, frame, 0);
    }
    return decoder.decode(state, frame, 0);
  }

  private static StateGraph sticky() {
    return new StateGraph(
        new int[] {0, 1},
        List.of("", ""),
        new double[] {0.5, 0.5},
        new double[] {1 - 1e-6, 1e-6, 1e-6, 1 - 1e-6},
        new double[2]);
  }

  /** The probability of each label at the last step, by summing over every sequence of states. */
  private static double[] enumerate(StateGraph graph, double[] emissions, int steps) {
    double[] byLabel = new double[3];
    for (int path = 0; path < Math.pow(STATES, steps); path++) {
      int digits = path;
      int state = digits % STATES;
      double chance = graph.initial()[state] * emissions[state];
      for (int step = 1; step < steps; step++) {
        digits /= STATES;
        int next = digits % STATES;
        chance *= graph.transitions()[state * STATES + next] * emissions[step * STATES + next];
        state = next;
      }
      byLabel[LABELS[state]] += chance;
    }
    double total = Arrays.stream(byLabel).sum();
    return Arrays.stream(byLabel).map(chance -> chance / total).toArray();
  }

  private static StateGraph randomGraph(Random random) {
    double[] moves =
        IntStream.range(0, STATES)
            .mapToObj(from -> distribution(random))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    return new StateGraph(
        LABELS,
        UNITS,
        distribution(random),
        moves,
        Arrays.stream(distribution(random)).map(Math::log).toArray());
  }

  private static double[] distribution(Random random) {
    double[] weights = random.doubles(STATES).map(weight -> weight * weight).toArray();
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / total).toArray();
  }

  private static Frames frames(float[] scores) {
    int rows = scores.length / STATES;
    return new Frames(STATES, rows, new long[rows], new short[rows], scores);
  }
}
