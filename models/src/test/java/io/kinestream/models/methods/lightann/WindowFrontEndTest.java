package io.kinestream.models.methods.lightann;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.models.InputException;
import io.kinestream.models.StreamId;
import io.kinestream.models.math.dl4j.Examples;
import io.kinestream.models.methods.Oracles;
import io.kinestream.models.methods.SimulatedSamples;
import io.kinestream.models.methods.common.Remounting;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.FrontEnd;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WindowFrontEndTest {
  private static Stages stages(String recipe, Schema schema, String... settings) {
    Stages none = new Stages(schema, Map.of());
    StagePlan plan =
        requireNonNull(Recipes.load(recipe).with(settings).plans().get(Role.FRONT_END));
    return none.with(Role.FRONT_END, plan.load(none, Weights.NONE));
  }

  @Test
  void statisticsAgreeWithNumPy() {
    float[] features = new float[27];
    new WindowStatistics(25, 3).compute(Oracles.floats("window"), 0, features, 0);
    assertThat(features).containsExactly(Oracles.floats("window_statistics"), within(0.01f));
  }

  @Test
  void mediansAreThoseOfSorting() {
    Random random = new Random(1);
    for (int length = 1; length <= 70; length++) {
      for (int trial = 0; trial < 40; trial++) {
        double[] values = random.ints(length, -20, 20).asDoubleStream().toArray();
        int[] keys = Arrays.stream(values).mapToInt(value -> Medians.key((float) value)).toArray();
        int guess = Medians.key(random.nextInt(-50, 50) / 2f);
        float median = Medians.of(keys, new int[length], length, guess);
        Arrays.sort(values);
        assertThat((double) median).isEqualTo((values[(length - 1) / 2] + values[length / 2]) / 2);
      }
    }
  }

  @Test
  void lightAnnHasThePapersSizeOnItsNineteenChannels() {
    Stages stages =
        stages("light-ann", SimulatedSamples.schema(19, 500, "a", "b", "c", "d", "e", "f", "g"));
    LightAnnPlan plan =
        (LightAnnPlan) requireNonNull(Recipes.load("light-ann").plans().get(Role.SCORER));
    MultiLayerNetwork network = plan.architecture(stages).untrained(1);
    assertThat(stages.frontEnd().width()).isEqualTo(513);
    assertThat(stages.frontEnd().hopSeconds()).isEqualTo(0.05);
    assertThat(network.getParam("0_W").shape()).containsExactly(513, 100);
    assertThat(network.getParam("1_W").shape()).containsExactly(100, 7);
  }

  @ParameterizedTest
  @CsvSource({
    "light-ann,500,50ms,3",
    "light-ann,500,10ms,3",
    "light-ann,59,50ms,1",
    "lstm,59,50ms,10",
    "dnn,500,50ms,1"
  })
  void aStreamInAnyPiecesGetsTheWindowsOfTraining(
      String recipe, double rateHz, String hop, int count) {
    WindowFrontEnd frontEnd =
        BalancedWindows.frontEnd(
            stages(
                recipe,
                SimulatedSamples.schema(3, rateHz, "a"),
                "front_end.hop=" + hop,
                "front_end.windows=" + count));
    WindowShape shape = frontEnd.shape();
    Random random = new Random(2);
    Frames samples =
        SimulatedSamples.frames(3, 400, rateHz, (row, channel) -> random.nextGaussian());
    Frames.Builder built = new Frames.Builder(frontEnd.width(), 1);
    StageState state = frontEnd.start();
    SimulatedSamples.pieces(samples, 60, random)
        .forEach(piece -> frontEnd.push(state, piece, built));
    Frames windows = built.build();

    assertThat(windows.count()).isEqualTo((400 - shape.length()) / shape.hop() + 1);
    float[] expected = new float[frontEnd.width()];
    for (int window = (shape.span() - shape.length()) / shape.hop();
        window < windows.count();
        window++) {
      int end = shape.length() + window * shape.hop();
      frontEnd.describe(samples.values(), end - shape.span(), expected, 0);
      assertThat(windows.timesMicros()[window]).isEqualTo(samples.timesMicros()[end - 1]);
      assertThat(
              Arrays.copyOfRange(
                  windows.values(), window * expected.length, (window + 1) * expected.length))
          .isEqualTo(expected);
    }
  }

  @Test
  void theFirstWindowStandsInForThoseBeforeIt() {
    FrontEnd frontEnd =
        stages(
                "lstm",
                SimulatedSamples.schema(2, 40, "a"),
                "front_end.min_samples=2",
                "front_end.windows=2")
            .frontEnd();
    Frames.Builder windows = new Frames.Builder(8, 2);
    frontEnd.push(
        frontEnd.start(),
        SimulatedSamples.frames(2, 4, 40, (row, channel) -> 10 * channel + row),
        windows);
    assertThat(windows.values())
        .containsExactly(0, 1, 10, 11, 0, 1, 10, 11, 0, 1, 10, 11, 2, 3, 12, 13);
  }

  @Test
  void trainingWindowsAreBalancedAndKeepAwayFromChanges() {
    Stages stages = stages("dnn", SimulatedSamples.schema(1, 100, "a", "b"));
    int[] labels = IntStream.range(0, 3000).map(row -> row < 2500 ? 0 : 1).toArray();
    Segment segment =
        new Segment(
            new StreamId("s", "1"),
            SimulatedSamples.frames(1, 3000, 100, (row, channel) -> row),
            labels);
    Examples examples =
        new BalancedWindows(
                List.of(segment),
                stages,
                new BalancedWindows.Choice(1, 0.01, 10_000, true, new Remounting(0, 0)))
            .draw(new Random(1), 1);
    int[] lastRows =
        IntStream.rangeClosed(1, examples.count())
            .map(i -> (int) examples.features()[i * examples.width() - 1])
            .toArray();
    assertThat(lastRows).hasSize(900).doesNotHaveDuplicates();
    assertThat(Arrays.stream(lastRows).filter(row -> row < 2450).count()).isEqualTo(450);
    assertThat(Arrays.stream(lastRows).filter(row -> row >= 2550).count()).isEqualTo(450);
  }

  @Test
  void refusesAWindowThatIsTooLong() {
    assertThatThrownBy(
            () ->
                stages("light-ann", SimulatedSamples.schema(3, 500, "a"), "front_end.window=1min"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("front_end.window");
  }
}
