package io.kinestream.models.methods;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.Activity;
import io.kinestream.models.Packet;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.Waves;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.train.Trainer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Simulated recordings of a shank at 50 Hz, with one channel that never changes. */
public final class Circuit {
  public static final List<String> CHANNELS =
      List.of("shank_acc_x", "shank_acc_y", "shank_acc_z", "shank_gyro_y", "battery");
  public static final List<String> ROUND =
      List.of("standing", "walking", "going_up", "walking", "standing", "sitting");
  public static final int BOUT_ROWS = 250;
  public static final int STRIDE_ROWS = 50;

  /** The row of each stride at which the shank turns fastest. */
  public static final int SWING_PEAK = 40;

  private Circuit() {}

  /** Five seconds of each activity. Any that is not a gait or a posture is a shake. */
  public static Recording recording(String subject, List<String> activities) {
    Random random = new Random(subject.hashCode());
    StreamId stream = new StreamId(subject, "one");
    LabelTrack.Builder labels = new LabelTrack.Builder();
    FloatBuffer values = FloatBuffer.allocate(activities.size() * BOUT_ROWS * CHANNELS.size());
    for (int row = 0; row < activities.size() * BOUT_ROWS; row++) {
      String activity = activities.get(row / BOUT_ROWS);
      labels.mark(row * 20_000L, activity);
      double phase = 2 * Math.PI * (row - SWING_PEAK) / STRIDE_ROWS;
      double swing = StrictMath.exp(2 * StrictMath.cos(phase)) - 2;
      double[] sample =
          switch (activity) {
            case "standing" -> new double[] {0, 0, 1, 0};
            case "sitting" -> new double[] {0.8, 0, 0.6, 0};
            case "walking", "leaning" ->
                new double[] {
                  0.5 * StrictMath.sin(phase) + (activity.equals("leaning") ? 1 : 0),
                  0.1 * StrictMath.sin(2 * phase),
                  1 + 0.3 * StrictMath.cos(phase),
                  swing
                };
            case "going_up" ->
                new double[] {
                  0.2 * StrictMath.sin(phase),
                  0.9 * StrictMath.sin(3 * phase),
                  1.5 + 0.6 * StrictMath.sin(2 * phase),
                  0.6 * swing
                };
            default ->
                new double[] {
                  random.nextGaussian(),
                  random.nextGaussian(),
                  random.nextGaussian(),
                  random.nextGaussian()
                };
          };
      Arrays.stream(sample)
          .forEach(value -> values.put((float) (value + 0.002 * random.nextGaussian())));
      values.put(3.7f);
    }
    return Recording.of(
        stream, List.of(new Packet(stream, 0, 50, CHANNELS, values.array())), labels.build());
  }

  /** Trains on three wearers, and loads the model from its weights. */
  public static Pipeline train(Recipe recipe, List<String> activities, Progress progress) {
    return Pipeline.of(
        new Trainer(1, progress)
            .train(
                Stream.of("a", "b", "c").map(subject -> recording(subject, activities)).toList(),
                recipe));
  }

  public static Pipeline train(String recipe, String... settings) {
    return train(Recipes.load(recipe).with(settings), ROUND, Progress.SILENT);
  }

  /** The results of one kind for a wearer absent from training. */
  public static <T extends Result> List<T> recognize(
      Pipeline model, List<String> activities, Class<T> kind) {
    return Waves.recognize(model, List.of(packet(activities))).stream()
        .filter(kind::isInstance)
        .map(kind::cast)
        .toList();
  }

  public static Packet packet(List<String> activities) {
    return requireNonNull(recording("unseen", activities).open().next());
  }

  /** The share of answers that name the activity of their time. */
  public static double accuracy(Pipeline model, List<String> activities) {
    return recognize(model, activities, Activity.class).stream()
        .mapToInt(
            answer ->
                answer
                        .activity()
                        .equals(activities.get((int) (answer.timeMicros() / 20_000 / BOUT_ROWS)))
                    ? 1
                    : 0)
        .average()
        .orElseThrow();
  }
}
