package io.kinestream.models.methods.lightann;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import io.kinestream.models.methods.SimulatedSamples;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.train.Trainer;
import io.kinestream.models.train.TrainingSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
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
    Recipe recipe = Recipes.load(name).with("scorer.max_examples=400", "front_end.hop=100ms");
    recipe =
        name.equals("light-ann")
            ? recipe.with("scorer.iterations=10")
            : recipe.with("scorer.epochs=3", "scorer.batch=32");
    recipe =
        name.contains("lstm") ? recipe.with("front_end.windows=3", "scorer.lstm_units=16") : recipe;
    recipe = name.contains("cnn") ? recipe.with("scorer.hidden=[32,32]") : recipe;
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

  @Test
  void refusesRecordingsShorterThanItsWindows() {
    assertThatThrownBy(() -> train("dnn", 2, "front_end.window=20s"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("at least 2000 samples");
  }
}
