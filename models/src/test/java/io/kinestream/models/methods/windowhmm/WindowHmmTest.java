package io.kinestream.models.methods.windowhmm;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.kinestream.models.Activity;
import io.kinestream.models.StreamId;
import io.kinestream.models.math.hmm.Mixtures;
import io.kinestream.models.methods.Circuit;
import io.kinestream.models.methods.SimulatedSamples;
import io.kinestream.models.methods.common.FrameFrontEnd;
import io.kinestream.models.methods.common.Orientation;
import io.kinestream.models.methods.common.Scaling;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Decoder;
import io.kinestream.models.spi.FrontEnd;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.Stages;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WindowHmmTest {
  private static final double[] ENTRY = {0.75, 0.25, 0.5, 0.5};
  private static final double[] MOVES = {0.875, 0.125, 0.25, 0.75, 0.5, 0.5, 0.0625, 0.9375};

  /** The angles are from SciPy's Rotation.as_euler("ZYX"). */
  @ParameterizedTest
  @ValueSource(floats = {1, -2})
  void quaternionsOfAnySignAndLengthBecomeRollPitchAndYaw(float factor) {
    double[] angles = new double[3];
    new Orientation(0, 1, 2, 3)
        .angles(
            frames(4, 0.7f * factor, -0.2f * factor, 0.3f * factor, -0.5f * factor), 0, angles, 0);
    assertThat(angles)
        .containsExactly(new double[] {-0.7601934181, 0.2556492008, -1.343107007}, within(1e-6));
  }

  @Test
  void findsQuaternionsByAxisAndByNumber() {
    List<String> channels =
        List.of(
            "quat_x",
            "quat_y",
            "quat_z",
            "quat_w",
            "quat_1_left",
            "quat_2_left",
            "quat_3_left",
            "quat_4_left",
            "freq1",
            "freq2",
            "freq3",
            "freq4",
            "q0");
    assertThat(Orientation.among(channels, true))
        .containsExactly(new Orientation(3, 0, 1, 2), new Orientation(4, 5, 6, 7));
    assertThat(Orientation.among(channels, false))
        .containsExactly(new Orientation(3, 0, 1, 2), new Orientation(7, 4, 5, 6));
  }

  @Test
  void yawIsDifferencedAcrossTheWrap() {
    Weights unscaled =
        new Scaling(new float[3], new float[] {1, 1, 1}).store(Weights.builder()).build();
    FrontEnd frontEnd =
        (FrontEnd)
            FrameFrontEnd.plan(settings("values", "none"))
                .load(
                    new Stages(
                        new Schema(List.of("qw", "qx", "qy", "qz"), 50, List.of("a")), Map.of()),
                    unscaled);
    Frames.Builder windows = new Frames.Builder(3, 1);
    frontEnd.push(
        frontEnd.start(),
        frames(
            4,
            (float) Math.cos(1.55),
            0,
            0,
            (float) Math.sin(1.55),
            (float) Math.cos(-1.55),
            0,
            0,
            (float) Math.sin(-1.55)),
        windows);
    assertThat(windows.values())
        .containsExactly(new float[] {0, 0, (float) (2 * Math.PI - 6.2)}, within(1e-5f));
  }

  @Test
  void eachWindowsLikelihoodIsTheSumOverAllItsPaths() {
    Random random = new Random(1);
    float[] values = new float[4 * 12];
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) (3 * random.nextGaussian() - 200);
    }
    Frames scores = frames(4, values);
    SlidingLikelihoods window = new SlidingLikelihoods(twoModels(), 5);
    float[] ring = new float[(int) window.ringSize()];
    for (int row = 0; row < scores.count(); row++) {
      window.add(ring, row, scores, row);
      int from = Math.max(0, row - 4);
      assertThat(window.logLikelihoods(ring, row + 1))
          .containsExactly(
              new double[] {enumerate(scores, 0, from, row), enumerate(scores, 1, from, row)},
              within(1e-5));
    }
  }

  @Test
  void theAnswerChangesAtTheTenthAgreeingWindowAndNotBefore() {
    Stages stages =
        Circuit.train(WindowHmm.RECIPE, "scorer.iterations=1")
            .stages()
            .with(Role.SCORER, twoModels());
    Decoder decoder =
        (Decoder) WindowDecoder.plan(settings("window", "20ms")).load(stages, Weights.NONE);
    StageState state = decoder.start();
    StringBuilder answers = new StringBuilder();
    for (char best : ("0".repeat(10) + "1".repeat(9) + "0" + "1".repeat(11)).toCharArray()) {
      answers.append(
          requireNonNull(
                  decoder.decode(
                      state, best == '0' ? frames(4, 0, 0, -9, -9) : frames(4, -9, -9, 0, 0), 0))
              .label());
    }
    assertThat(answers).hasToString("0".repeat(29) + "11");
  }

  @Test
  void standingStillIsUnknownToAModelOfMotionsAndAWrongMotionWithoutTheIdleModel() {
    List<String> motions = List.of("walking", "going_up");
    Recipe recipe = Recipes.load(WindowHmm.RECIPE);
    Pipeline withIdle = Circuit.train(recipe, motions, Progress.SILENT);
    assertThat(Circuit.recognize(withIdle, List.of("standing"), Activity.class))
        .extracting(Activity::activity)
        .containsOnly(Activity.UNKNOWN);
    assertThat(Circuit.accuracy(withIdle, motions)).isGreaterThan(0.9);

    Pipeline without = Circuit.train(recipe.with("scorer.idle=false"), motions, Progress.SILENT);
    assertThat(Circuit.recognize(without, List.of("standing"), Activity.class))
        .extracting(Activity::activity)
        .isSubsetOf(motions);
  }

  /** The two gaits have the same differences, and only a leaning shank tells them apart. */
  @Test
  void postureTellsMotionsApartExceptInThePapersForm() {
    List<String> gaits = List.of("walking", "leaning");
    assertThat(
            Circuit.accuracy(
                Circuit.train(Recipes.load(WindowHmm.RECIPE), gaits, Progress.SILENT), gaits))
        .isGreaterThan(0.9);
    Pipeline paper = Circuit.train(Recipes.load(WindowHmm.PAPER_RECIPE), gaits, Progress.SILENT);
    assertThat(Circuit.accuracy(paper, gaits)).isLessThan(0.75);
  }

  /**
   * A window of five frames, and two models that each explain one sign of the only feature. Zeros
   * favour neither, so ten right windows end at the tenth frame. After the other bout, the first
   * two windows are still mostly its frames.
   */
  @Test
  void latencyCountsFromTheBoutsStartAfterZerosAndAfterAnotherBout() {
    Schema schema = new Schema(List.of("c"), 50, List.of("a", "b"));
    Weights.Builder weights =
        Weights.builder()
            .put("entry", new double[] {1, 1})
            .put("moves", new double[] {1, 1})
            .put("still", new int[0]);
    new Mixtures(
            Stream.of(-1f, 1f)
                .map(mean -> List.of(new Mixtures.Gaussian(1, new float[] {mean}, new float[] {1})))
                .toList())
        .store(weights, "states");
    Stages stages = new Stages(schema, Map.of());
    Weights unscaled = new Scaling(new float[1], new float[] {1}).store(Weights.builder()).build();
    Settings values =
        new Settings("", JsonNodeFactory.instance.objectNode().put("differences", false));
    stages =
        stages
            .with(Role.FRONT_END, FrameFrontEnd.plan(values).load(stages, unscaled))
            .with(Role.SCORER, new ClassHmms(weights.build(), 2, false, 1, 1, 1));
    stages =
        stages.with(
            Role.DECODER,
            WindowDecoder.plan(settings("window", "100ms")).load(stages, Weights.NONE));
    // The last bout is too short for ten windows.
    int[] labels = IntStream.range(0, 65).map(row -> row / 30 % 2).toArray();
    Segment samples =
        new Segment(
            new StreamId("s", "1"),
            SimulatedSamples.frames(1, labels.length, 50, (row, channel) -> 2 * labels[row] - 1),
            labels);
    assertThat(new LatencyTrials(stages, List.of(samples)).run(1, Progress.SILENT))
        .containsExactly(
            new LatencyTrials.Row(
                "a", new LatencyTrials.Latency(2, 1, 180), new LatencyTrials.Latency(2, 1, 220)),
            new LatencyTrials.Row(
                "b", new LatencyTrials.Latency(1, 1, 180), new LatencyTrials.Latency(1, 1, 220)));
  }

  private static double enumerate(Frames scores, int model, int from, int last) {
    double sum = 0;
    for (int path = 0; path < 1 << (last - from + 1); path++) {
      double product = ENTRY[2 * model + (path & 1)];
      for (int row = from; row <= last; row++) {
        int state = (path >> (row - from)) & 1;
        product *= Math.exp(scores.value(row, 2 * model + state) + 200.0);
        product *=
            row == last ? 1 : MOVES[4 * model + 2 * state + ((path >> (row - from + 1)) & 1)];
      }
      sum += product;
    }
    return Math.log(sum) - 200.0 * (last - from + 1);
  }

  private static ClassHmms twoModels() {
    Weights.Builder weights =
        Weights.builder().put("entry", ENTRY).put("moves", MOVES).put("still", new int[0]);
    new Mixtures(
            Collections.nCopies(
                4, List.of(new Mixtures.Gaussian(1, new float[1], new float[] {1}))))
        .store(weights, "states");
    return new ClassHmms(weights.build(), 2, false, 2, 1, 1);
  }

  private static Settings settings(String key, String value) {
    return new Settings("", JsonNodeFactory.instance.objectNode().put(key, value));
  }

  private static Frames frames(int width, float... values) {
    int count = values.length / width;
    return new Frames(width, count, new long[count], new short[count], values);
  }
}
