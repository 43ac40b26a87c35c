package io.kinestream.models;

import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.store.StoredModel;
import io.kinestream.models.train.Trainer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Simulated recordings for the core's tests: a sensor that is still and shaken by turns. */
public final class Waves {
  public static final List<String> CHANNELS = List.of("acc_x", "acc_y", "acc_z");

  private Waves() {}

  /** A minute at 50 Hz in one packet, changing activity every ten seconds. */
  public static Recording recording(String subject) {
    Random random = new Random(subject.hashCode());
    StreamId stream = new StreamId(subject, "one");
    LabelTrack.Builder labels = new LabelTrack.Builder();
    float[] values = new float[3 * 3000];
    for (int row = 0; row < 3000; row++) {
      boolean shaken = row / 500 % 2 == 1;
      labels.mark(row * 20_000L, shaken ? "shaken" : "still");
      for (int c = 0; c < 3; c++) {
        values[3 * row + c] =
            (float)
                ((c == 2 ? 1 : 0)
                    + 0.02 * random.nextGaussian()
                    + (shaken ? 0.5 * StrictMath.sin(0.4 * row + c) : 0));
      }
    }
    return Recording.of(
        stream, List.of(new Packet(stream, 0, 50, CHANNELS, values)), labels.build());
  }

  public static Packet packet(String subject) {
    return recording(subject).open().next();
  }

  /** The default recipe trained on a few such recordings, once for all tests. */
  public static StoredModel model() {
    return Trained.MODEL;
  }

  public static List<Result> recognize(Pipeline pipeline, List<Packet> packets) {
    List<Result> results = new ArrayList<>();
    try (Recognizer recognizer =
        pipeline.recognizer(
            results::add,
            refusal -> {
              throw new AssertionError(refusal.detail());
            })) {
      packets.forEach(recognizer::accept);
    }
    return results;
  }

  private static final class Trained {
    static final StoredModel MODEL =
        new Trainer(1, Progress.SILENT)
            .train(
                Stream.of("a", "b", "c", "d").map(Waves::recording).toList(),
                Recipes.load(Recipes.DEFAULT));
  }
}
