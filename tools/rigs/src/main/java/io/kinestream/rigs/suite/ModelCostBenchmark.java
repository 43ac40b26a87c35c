package io.kinestream.rigs.suite;

import io.kinestream.datasets.simulator.SensorSet;
import io.kinestream.datasets.simulator.Simulator;
import io.kinestream.models.Activity;
import io.kinestream.models.Packet;
import io.kinestream.models.Recognizer;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.rigs.benchmarks.BenchmarkSize;
import java.nio.FloatBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The CPU that a model takes from packets to results, without Kafka or Flink. Simulated phones each
 * send a second of samples in turn. The time is the whole process's, so it includes collection.
 */
public final class ModelCostBenchmark {
  private static final int PHONES = 1000;
  private static final int LOOP_SECONDS = 120;

  /** Microseconds of CPU for each activity, and for each second of one wearer. */
  public record Cost(String model, double microsPerResult, double microsPerWearerSecond) {}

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
              throw new IllegalStateException(refusal.detail());
            })) {
      send(recognizer, size.warmUp());
      activities = 0;
      long firstSecond = second;
      long before = cpuNanos();
      send(recognizer, size.measured());
      double micros = (cpuNanos() - before) / 1e3;
      return new Cost(model.id(), micros / activities, micros / PHONES / (second - firstSecond));
    }
  }

  /** Sends at least enough that every stream has started. */
  private void send(Recognizer recognizer, Duration time) {
    long end = System.nanoTime() + time.toNanos();
    for (int round = 0; round < 5 || System.nanoTime() < end; round++, second++) {
      for (int phone = 0; phone < PHONES; phone++) {
        float[] values = loop.get((int) ((phone + second) % loop.size()));
        recognizer.accept(
            new Packet(streams.get(phone), second * 1_000_000, rateHz, channels, values));
      }
    }
    recognizer.flush();
  }

  private static long cpuNanos() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow().toNanos();
  }
}
