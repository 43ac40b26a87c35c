package io.kinestream.models.methods.lightann;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import io.kinestream.models.math.dl4j.NetworkScorer;
import io.kinestream.models.methods.SimulatedSamples;
import io.kinestream.models.methods.common.EarlyStopping;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Decision;
import io.kinestream.models.spi.Decoder;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.Stage;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
import io.kinestream.models.train.Trainer;
import io.kinestream.models.train.TrainingSet;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ActivityNetworksTest {
  private static final int BOUT = 400;

  /** Four bouts at 100 Hz. Each activity raises a channel of its own. */
  private static Segment subject(int number, int channels) {
    Random random = new Random(number);
    int[] labels = IntStream.range(0, 4 * BOUT).map(row -> row / BOUT % 2).toArray();
    return new Segment(
        new StreamId("s" + number, "1"),
        SimulatedSamples.frames(
            channels,
            labels.length,
            100,
            (row, channel) -> random.nextGaussian() + (channel == labels[row] ? 3 : 0)),
        labels);
  }

  private static Pipeline train(String name, int channels, String... more) {
    Recipe recipe =
        Recipes.load(name)
            .with("scorer.max_examples=400", "front_end.hop=100ms", "front_end.min_samples=10");
    recipe =
        name.equals("light-ann")
            ? recipe.with("scorer.iterations=10")
            : recipe.with("scorer.epochs=3", "scorer.batch=32");
    recipe =
        name.contains("lstm") ? recipe.with("front_end.windows=3", "scorer.lstm_units=16") : recipe;
    recipe =
        name.contains("cnn")
            ? recipe.with("scorer.hidden=[32,32]", "scorer.epochs=8", "scorer.held_out=0")
            : recipe;
    TrainingSet data =
        new TrainingSet(
            SimulatedSamples.schema(channels, 100, "0", "1"),
            List.of(subject(1, channels), subject(2, channels), subject(3, channels)));
    return Pipeline.of(new Trainer(1, Progress.SILENT).train(data, recipe.with(more), null));
  }

  @ParameterizedTest
  @CsvSource({
    "light-ann,6,instant",
    "light-ann,1,forward",
    "dnn,6,forward",
    "cnn,6,forward",
    "cnn,1,instant",
    "lstm,6,forward",
    "cnn-lstm,6,forward"
  })
  void learnsSimulatedActivitiesAndFeedsEitherDecoder(String recipe, int channels, String decoder) {
    Segment unseen = subject(4, channels);
    Pipeline pipeline = train(recipe, channels, "decoder.type=" + decoder);
    assertThat(pipeline.stages().scorer().largestBatch())
        .isEqualTo(List.of("light-ann", "dnn").contains(recipe) ? 1024 : 256);
    List<Result> results = SimulatedSamples.recognize(pipeline, unseen);
    List<Activity> activities =
        results.stream().filter(Activity.class::isInstance).map(Activity.class::cast).toList();
    assertThat(activities).hasSize(160);
    assertThat(activities)
        .filteredOn(
            activity ->
                activity
                    .activity()
                    .equals(
                        String.valueOf(unseen.labels()[(int) (activity.timeMicros() / 10_000)])))
        .hasSizeGreaterThan(140);
    if (decoder.equals("forward")) {
      assertThat(results)
          .filteredOn(Transition.class::isInstance)
          .extracting(result -> ((Transition) result).to())
          .containsExactly("1", "0", "1");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"light-ann", "cnn"})
  void theSameSeedGivesTheSameModel(String recipe) {
    assertThat(train(recipe, 3).id()).isEqualTo(train(recipe, 3).id());
  }

  /** An even and an odd count of channels and of samples, since pooling treats them differently. */
  @ParameterizedTest
  @CsvSource({
    "light-ann,6,10",
    "dnn,6,10",
    "lstm,6,10",
    "cnn,6,10",
    "cnn,5,11",
    "cnn,2,4",
    "cnn-lstm,6,10",
    "cnn-lstm,5,11"
  })
  void everyInputCanChangeTheScores(String recipe, int channels, int samples) {
    assertThat(ignoredInputs(barelyTrained(recipe, channels, samples))).isEmpty();
  }

  @Test
  void thePapersPoolingIgnoresTheLastChannelAndTheNewestSample() {
    assertThat(ignoredInputs(barelyTrained("cnn", 6, 10, "scorer.pooling=valid")))
        .containsExactly(9, 19, 29, 39, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 59);
  }

  private static Stages barelyTrained(String recipe, int channels, int samples, String... more) {
    Stream<String> settings =
        Stream.of(
            "front_end.hop=10ms",
            "front_end.window=10ms",
            "front_end.min_samples=" + samples,
            "scorer.max_examples=32",
            recipe.equals("light-ann") ? "scorer.iterations=1" : "scorer.epochs=1");
    return train(recipe, channels, Stream.concat(settings, Stream.of(more)).toArray(String[]::new))
        .stages();
  }

  /** The inputs for which neither a large rise nor a large fall changes any score. */
  private static List<Integer> ignoredInputs(Stages stages) {
    int width = stages.frontEnd().width();
    int states = stages.scorer().width();
    float[] features = new float[2 * width * width];
    for (int input = 0; input < width; input++) {
      features[2 * input * width + input] = 20;
      features[(2 * input + 1) * width + input] = -20;
    }
    try (Scorer.Session session = stages.scorer().open()) {
      float[] unchanged = session.score(new float[features.length], 2 * width);
      float[] changed = session.score(features, 2 * width);
      return IntStream.range(0, width)
          .filter(
              input ->
                  Arrays.equals(
                      unchanged,
                      2 * input * states,
                      2 * (input + 1) * states,
                      changed,
                      2 * input * states,
                      2 * (input + 1) * states))
          .boxed()
          .toList();
    }
  }

  /** Noise that says nothing of the label, which is "1" for a tenth of the time. */
  private static Training rareActivity(String recipe) {
    Random random = new Random(1);
    int[] labels = IntStream.range(0, 4000).map(row -> row < 3600 ? 0 : 1).toArray();
    Segment noise =
        new Segment(
            new StreamId("s", "1"),
            SimulatedSamples.frames(2, labels.length, 100, (row, channel) -> random.nextGaussian()),
            labels);
    Stages stages = new Stages(SimulatedSamples.schema(2, 100, "0", "1"), Map.of());
    Stage frontEnd = Recipes.load(recipe).plans().get(Role.FRONT_END).load(stages, Weights.NONE);
    return new Training(List.of(noise), stages.with(Role.FRONT_END, frontEnd), 1, Progress.SILENT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"light-ann", "dnn", "cnn", "lstm", "cnn-lstm"})
  void evenScoresGiveEachActivityItsShareOfTheTrainingData(String recipe) {
    Training training = rareActivity(recipe);
    Scorer scorer = new NetworkScorer(BalancedWindows.graph(training), 1, UnaryOperator::identity);
    Decoder decoder =
        (Decoder)
            Recipes.load(recipe)
                .plans()
                .get(Role.DECODER)
                .load(training.stages().with(Role.SCORER, scorer), Weights.NONE);
    Decision decision =
        decoder.decode(
            decoder.start(), SimulatedSamples.frames(2, 1, 100, (row, state) -> Math.log(0.5)), 0);
    assertThat(decision.beliefs()).containsExactly(new float[] {0.9f, 0.1f}, within(0.005f));
  }

  @ParameterizedTest
  @ValueSource(strings = {"dnn", "cnn", "lstm", "cnn-lstm"})
  void aRareActivityDoesNotCutTheRivalsUpdates(String recipe) {
    Training training = rareActivity(recipe);
    Settings settings = new Settings("", (ObjectNode) Recipes.load(recipe).tree().get("scorer"));
    int examples =
        BalancedWindows.toFit(training.segments(), training, BalancedWindows.Choice.of(settings, 2))
            .draw(new Random(1), 1)
            .count();
    EarlyStopping stopping = EarlyStopping.of(settings, 1, 1);
    assertThat(examples / stopping.batch() * stopping.epochs()).isGreaterThanOrEqualTo(2000);
  }

  @Test
  void refusesRecordingsShorterThanItsWindows() {
    assertThatThrownBy(() -> train("dnn", 2, "front_end.window=20s"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("at least 2000 samples");
  }
}
