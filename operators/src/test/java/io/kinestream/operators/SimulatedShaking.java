package io.kinestream.operators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.models.Packet;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.train.Trainer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Simulated wearers who rest and shake in turn, and small models of them. */
final class SimulatedShaking {
  static final List<String> CHANNELS = List.of("acc_x", "acc_y", "acc_z");
  private static final int ROWS = 10;
  private static final Map<String, Path> MODELS = new HashMap<>();

  private SimulatedShaking() {}

  /** Packets of 200 ms at 50 Hz. The activity changes every 20 packets. */
  static List<Packet> packets(String subject, int count) {
    Random random = new Random(subject.hashCode());
    List<Packet> packets = new ArrayList<>();
    for (int index = 0; index < count; index++) {
      float[] values = new float[ROWS * CHANNELS.size()];
      for (int i = 0; i < values.length; i++) {
        values[i] = (float) (random.nextGaussian() * (shakes(index) ? 1 : 0.05));
      }
      packets.add(new Packet(new StreamId(subject, "a"), index * 200_000L, 50, CHANNELS, values));
    }
    return packets;
  }

  /** The file of a model of the default recipe with some settings changed. */
  static synchronized String model(String... settings) {
    return MODELS.computeIfAbsent(String.join(" ", settings), key -> train(settings)).toString();
  }

  /** What the in-process recogniser makes of packets. */
  static List<Result> recognize(String model, List<Packet> packets) {
    List<Result> results = new ArrayList<>();
    try (Recognizer recognizer =
        Pipeline.load(Path.of(model)).recognizer(results::add, refusal -> {})) {
      packets.forEach(recognizer::accept);
    }
    return results;
  }

  /** Each stream's results must be the same and in the same order. */
  static void assertSame(List<Result> actual, List<Result> expected) {
    Comparator<Result> byStream =
        Comparator.comparing((Result result) -> result.stream().subject())
            .thenComparing(result -> result.getClass().getName());
    List<Result> got = actual.stream().sorted(byStream).toList();
    List<Result> wanted = expected.stream().sorted(byStream).toList();
    assertThat(wanted).isNotEmpty();
    assertThat(got.stream().map(SimulatedShaking::withoutConfidence).toList())
        .isEqualTo(wanted.stream().map(SimulatedShaking::withoutConfidence).toList());
    for (int i = 0; i < got.size(); i++) {
      assertThat(got.get(i).confidence()).isCloseTo(wanted.get(i).confidence(), within(1e-4));
    }
  }

  private static String withoutConfidence(Result result) {
    return result.toString().replaceAll("confidence=[^,\\]]*", "");
  }

  private static boolean shakes(int packet) {
    return packet / 20 % 2 == 1;
  }

  private static Path train(String... settings) {
    List<Packet> packets = packets("teacher", 200);
    LabelTrack.Builder labels = new LabelTrack.Builder();
    for (int row = 0; row < packets.size() * ROWS; row++) {
      labels.mark(row * 20_000L, shakes(row / ROWS) ? "shake" : "rest");
    }
    Recording recording = Recording.of(packets.get(0).stream(), packets, labels.build());
    Recipe recipe =
        Recipes.load(Recipes.DEFAULT).with("scorer.epochs=8", "scorer.hidden=16").with(settings);
    Path file = Path.of("target", "models", MODELS.size() + ".model").toAbsolutePath();
    ModelFile.write(new Trainer(1, Progress.SILENT).train(List.of(recording), recipe), file);
    return file;
  }
}
