package io.kinestream.rigs.suite;

import static java.util.Objects.requireNonNull;

import io.kinestream.datasets.simulator.SensorSet;
import io.kinestream.datasets.simulator.Simulator;
import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.Recognizer;
import io.kinestream.models.StreamId;
import io.kinestream.models.methods.imported.SampleWindows;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.onnx.GraphScorer;
import io.kinestream.onnx.graph.GraphFile;
import io.kinestream.onnx.importing.NetworkImport;
import io.kinestream.onnx.importing.NetworkInput;
import io.kinestream.rigs.benchmarks.BenchmarkSize;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.FloatBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The CPU that a model takes from packets to results, without Kafka or Flink. Simulated phones each
 * send a second of samples in turn. The time is the whole process's, so it includes collection.
 */
public final class ModelCostBenchmark {
  private static final int PHONES = 1000;
  private static final int LOOP_SECONDS = 120;

  /** The turns that a model and its runtime take, so that a busy moment slows both. */
  private static final int TURNS = 6;

  /**
   * Microseconds of CPU for each activity, and for each second of one wearer.
   *
   * @param runtimeMicrosPerResult for an imported network, ONNX Runtime's own for a window
   */
  public record Cost(
      String model,
      double microsPerResult,
      double microsPerWearerSecond,
      @Nullable Double runtimeMicrosPerResult) {}

  private final double rateHz = SensorSet.PHONE.rateHz();
  private final List<StreamId> streams =
      IntStream.range(0, PHONES).mapToObj(phone -> new StreamId("p" + phone, "")).toList();
  private final List<float[]> loop = new ArrayList<>();
  private final List<String> channels;
  private long second;
  private long activities;

  ModelCostBenchmark() {
    List<Packet> packets = new ArrayList<>();
    new Simulator(1, SensorSet.PHONE).lasting(1, LOOP_SECONDS).read(packets::add);
    channels = packets.get(0).channels();
    FloatBuffer all =
        FloatBuffer.allocate(packets.stream().mapToInt(packet -> packet.values().length).sum());
    packets.forEach(packet -> all.put(packet.values()));
    int size = (int) (rateHz * channels.size());
    for (int from = 0; from + size <= all.capacity(); from += size) {
      loop.add(Arrays.copyOfRange(all.array(), from, from + size));
    }
  }

  Cost run(Pipeline model, BenchmarkSize size) {
    try (Recognizer recognizer =
            model.recognizer(
                result -> activities += result instanceof Activity ? 1 : 0,
                refusal -> {
                  throw new InputException(
                      "The model does not suit the simulated phones. " + refusal.detail());
                });
        RuntimeAlone runtime =
            model.stages().scorer() instanceof GraphScorer graph ? new RuntimeAlone(graph) : null) {
      send(recognizer, size.warmUp());
      activities = 0;
      long firstSecond = second;
      long nanos = 0;
      for (int turn = 0; turn < TURNS; turn++) {
        long before = cpuNanos();
        send(recognizer, size.measured().dividedBy(TURNS));
        nanos += cpuNanos() - before;
        if (runtime != null) {
          runtime.run(size.measured().dividedBy(TURNS));
        }
      }
      double micros = nanos / 1e3;
      return new Cost(
          model.id(),
          micros / activities,
          micros / PHONES / (second - firstSecond),
          runtime == null ? null : runtime.microsPerWindow());
    }
  }

  /**
   * The network of examples/python/train.py with weights at random, imported for HAPT's twelve
   * activities.
   */
  static Pipeline exampleNetwork() {
    try (InputStream in = ModelCostBenchmark.class.getResourceAsStream("example.onnx")) {
      List<String> labels =
          List.of(
              "laying lie_to_sit lie_to_stand sit_to_lie sit_to_stand sitting stand_to_lie stand_to_sit standing walking walking_downstairs walking_upstairs"
                  .split(" "));
      NetworkInput input =
          new NetworkInput(SensorSet.PHONE.channels(), SensorSet.PHONE.rateHz(), Map.of(), true);
      Recipe recipe =
          NetworkImport.recipe(
              "example",
              new SampleWindows(input.schema(labels, List.of()), 128, 5, false),
              "logits");
      return Pipeline.of(
          new NetworkImport(
                  new GraphFile(requireNonNull(in).readAllBytes()), input, labels, recipe, null)
              .plain());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sends at least enough that every stream has started. */
  private void send(Recognizer recognizer, Duration time) {
    long end = System.nanoTime() + time.toNanos();
    for (int round = 0; second < 5 || round == 0 || System.nanoTime() < end; round++, second++) {
      for (int phone = 0; phone < PHONES; phone++) {
        float[] values = loop.get((int) ((phone + second) % loop.size()));
        recognizer.accept(
            new Packet(streams.get(phone), second * 1_000_000, rateHz, channels, values));
      }
    }
    recognizer.flush();
  }

  static long cpuNanos() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
  }
}
