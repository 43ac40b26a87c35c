package io.kinestream.onnx;

import io.kinestream.models.Activity;
import io.kinestream.models.Packet;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.methods.imported.SampleWindows;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.store.StoredModel;
import io.kinestream.onnx.graph.GraphFile;
import io.kinestream.onnx.importing.NetworkImport;
import io.kinestream.onnx.importing.NetworkInput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** The graphs that src/test/resources/graphs/make.py writes, and models of them. */
public final class StoredGraphs {
  public static final Path FOLDER = Path.of("src/test/resources/graphs");
  public static final List<String> LABELS = List.of("x_up", "y_up", "z_up");
  public static final List<String> CHANNELS = List.of("acc_x", "acc_y", "acc_z");
  public static final int SAMPLES = 16;

  private StoredGraphs() {}

  public static byte[] bytes(String name) {
    try {
      return Files.readAllBytes(FOLDER.resolve(name + ".onnx"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The import of a graph, with a hop of 8 samples at 50 Hz. */
  public static NetworkImport importing(
      String name, List<String> labels, Map<String, String> units, String... settings) {
    NetworkInput input = new NetworkInput(CHANNELS, 50, units, true);
    Recipe recipe =
        NetworkImport.recipe(
            name, new SampleWindows(input.schema(labels, List.of()), SAMPLES, 8, false), "logits");
    return new NetworkImport(
        new GraphFile(bytes(name)), input, labels, recipe.with(settings), null);
  }

  public static StoredModel model(String name, String... settings) {
    return importing(name, LABELS, Map.of(), settings).plain();
  }

  /** Seconds of a simulated sensor at rest, in g, with gravity along one axis. */
  public static Packet resting(String subject, int axis, int fromSecond, int seconds) {
    Random random = new Random(31L * subject.hashCode() + fromSecond);
    float[] values = new float[3 * 50 * seconds];
    for (int at = 0; at < values.length; at++) {
      values[at] = (float) ((at % 3 == axis ? 1 : 0) + 0.02 * random.nextGaussian());
    }
    return new Packet(new StreamId(subject, ""), fromSecond * 1_000_000L, 50, CHANNELS, values)
        .withUnits(Map.of("acc", "g"));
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

  public static List<Activity> activities(List<Result> results, String subject) {
    return results.stream()
        .filter(result -> result instanceof Activity && result.stream().subject().equals(subject))
        .map(Activity.class::cast)
        .toList();
  }
}
