package io.kinestream.models.methods.multiscale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.store.StoredModel;
import io.kinestream.models.train.Adaptation;
import io.kinestream.models.train.Trainer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Trains the default recipe on simulated wearers who rest, walk and run in turn. */
class DefaultRecipeTest {
  private static final List<String> CHANNELS =
      List.of("acc_x", "acc_y", "acc_z", "gyro_x", "gyro_y", "gyro_z");
  private static final List<String> ACTIVITIES = List.of("rest", "walk", "run");
  private static final int BOUT_ROWS = 400;
  private static final Recipe RECIPE =
      Recipes.load(Recipes.DEFAULT).with("scorer.epochs=6", "scorer.hidden=32");
  private static final List<Recording> TRAINING =
      List.of(wearer(1, 0.9, 0, 1, 2, 1, 0, 1, 2, 1, 0), wearer(2, 1.1, 1, 2, 1, 0, 1, 2, 1, 0));
  private static final StoredModel MODEL = train(RECIPE, 1);

  @Test
  void recognisesAnotherWearerAndAnnouncesEachChangeOnce() {
    Recording other = wearer(3, 1, 0, 1, 2, 1, 0);
    assertThat(accuracy(MODEL, other)).isGreaterThan(0.93);
    assertThat(
            results(MODEL, other, Transition.class).stream()
                .map(change -> change.from() + ">" + change.to()))
        .containsExactly("rest>walk", "walk>run", "run>walk", "walk>rest");
  }

  @Test
  void theSameSeedGivesTheSameModelAndAnotherSeedAnother() {
    assertThat(ModelFile.identify(train(RECIPE, 1)).id()).isEqualTo(ModelFile.identify(MODEL).id());
    assertThat(train(RECIPE, 2).weightsOf(Role.SCORER).floats("parameters"))
        .isNotEqualTo(MODEL.weightsOf(Role.SCORER).floats("parameters"));
  }

  @Test
  void answersUnknownOnlyBelowTheConfidenceThatTheUserSets() {
    Recording other = wearer(3, 1, 0, 1, 2);
    assertThat(results(MODEL, other, Activity.class))
        .noneMatch(result -> result.activity().equals(Activity.UNKNOWN));
    StoredModel wary =
        new StoredModel(
            RECIPE.with("unknown_below=0.9"),
            MODEL.schema(),
            MODEL.provenance(),
            MODEL.ranges(),
            MODEL.weights());
    assertThat(results(wary, other, Activity.class))
        .anyMatch(result -> result.activity().equals(Activity.UNKNOWN))
        .allMatch(
            result -> result.activity().equals(Activity.UNKNOWN) == (result.confidence() < 0.9));
  }

  @Test
  void adaptingLearnsAVigorousWalkAndKeepsAnActivityThatItWasNotShown() {
    Recording later = wearer(5, 1.7, 1, 2, 1, 2, 1);
    StoredModel adapted =
        new Adaptation(
                Pipeline.of(MODEL),
                List.of(wearer(4, 1.7, 1, 2, 1, 2, 1, 2)),
                RECIPE.with("scorer.adapt_learning_rate=0.001"),
                1,
                Progress.SILENT)
            .adapted();
    assertThat(accuracy(adapted, later))
        .isGreaterThan(0.9)
        .isGreaterThan(accuracy(MODEL, later) + 0.05);
    assertThat(accuracy(adapted, wearer(6, 1.7, 0, 0))).isGreaterThan(0.95);
  }

  @Test
  void refusesSettingsThatDoNotGoTogether() {
    assertThatThrownBy(() -> RECIPE.with("front_end.short_window=2s"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("short_window");
    assertThatThrownBy(() -> RECIPE.with("front_end.hop=0ms"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("hop");
    assertThatThrownBy(() -> RECIPE.with("scorer.start=[0s]"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("start");
    assertThatThrownBy(() -> train(RECIPE.with("front_end.hop=10min"), 1))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("too short");
  }

  @ParameterizedTest
  @ValueSource(strings = {"scorer.hidden=16", "scorer.start=1s", "front_end.memory=2s"})
  void adaptingRefusesAnotherShapeOfNetwork(String setting) {
    assertThatThrownBy(
            () ->
                new Adaptation(
                        Pipeline.of(MODEL), TRAINING, RECIPE.with(setting), 1, Progress.SILENT)
                    .check())
        .isInstanceOf(InputException.class)
        .hasMessageContaining("keeps the network's shape");
  }

  private static StoredModel train(Recipe recipe, long seed) {
    return new Trainer(seed, Progress.SILENT).train(TRAINING, recipe);
  }

  private static double accuracy(StoredModel model, Recording recording) {
    LabelTrack truth = recording.read(packet -> {});
    return results(model, recording, Activity.class).stream()
        .mapToDouble(result -> result.activity().equals(truth.at(result.timeMicros())) ? 1 : 0)
        .average()
        .orElseThrow();
  }

  private static <T> List<T> results(StoredModel model, Recording recording, Class<T> type) {
    List<Result> results = new ArrayList<>();
    try (Recognizer recognizer = Pipeline.of(model).recognizer(results::add, refusal -> {})) {
      recording.read(recognizer::accept);
    }
    return results.stream().filter(type::isInstance).map(type::cast).toList();
  }

  /** Bouts of 8 s at 50 Hz. Cadence and swing grow with the activity and the wearer's vigour. */
  private static Recording wearer(int seed, double vigour, int... bouts) {
    Random random = new Random(seed);
    StreamId stream = new StreamId("w" + seed, "");
    LabelTrack.Builder labels = new LabelTrack.Builder();
    float[] values = new float[bouts.length * BOUT_ROWS * 6];
    double phase = 0;
    for (int row = 0; row < bouts.length * BOUT_ROWS; row++) {
      int activity = bouts[row / BOUT_ROWS];
      labels.mark(row * 20_000L, ACTIVITIES.get(activity));
      phase += 0.15 * activity * vigour;
      for (int column = 0; column < 6; column++) {
        values[row * 6 + column] =
            (float)
                ((column == 2 ? 1 : 0)
                    + 0.2 * activity * vigour * Math.sin(phase + column)
                    + 0.01 * random.nextGaussian());
      }
    }
    return Recording.of(
        stream, List.of(new Packet(stream, 0, 50, CHANNELS, values)), labels.build());
  }
}
