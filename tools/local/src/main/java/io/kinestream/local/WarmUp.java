package io.kinestream.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.kafka.PacketDecoder;
import io.kinestream.models.Packet;
import io.kinestream.models.Recognizer;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Schema;
import io.kinestream.wire.packets.PacketFormat;
import io.kinestream.wire.results.ResultJson;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Loads and compiles the code that a model runs, so that the first real streams do not wait. */
public final class WarmUp {
  /** Long enough for the optimising compiler to reach the arithmetic of features and networks. */
  public static final Duration USUAL = Duration.ofSeconds(2);

  private static final Duration CAUGHT_UP = Duration.ofMillis(250);
  private static final Duration LONGEST_CATCH_UP = Duration.ofSeconds(60);

  /** Kafka counts the markers of transactions as waiting, though nothing reads them. */
  private static final long FEW_RECORDS = 100;

  private static final int STREAMS = 64;
  private static final int ROWS = 25;

  private WarmUp() {}

  /** Compiles a job's model and lets the job catch up. Returns what {@link #catchUp} does. */
  public static long beforeReady(LocalJob job, Pipeline model, BooleanSupplier stopRequested) {
    run(model, USUAL);
    return catchUp(job, LONGEST_CATCH_UP, stopRequested);
  }

  /** Recognises noise in this process for some time, and drops the results. */
  public static void run(Pipeline model, Duration time) {
    Schema schema = model.schema();
    List<Packet> samples = noise(schema);
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (PacketFormat format : PacketFormat.values()) {
      var record =
          new ConsumerRecord<byte[], byte[]>("", 0, 0, null, format.encode(samples.get(0)));
      record.headers().add(PacketFormat.HEADER, format.contentType().getBytes(UTF_8));
      records.add(record);
    }
    PacketDecoder decoder = new PacketDecoder(PacketFormat.JSON, schema.width());
    long deadline = System.nanoTime() + time.toNanos();
    try (Recognizer recognizer = model.recognizer(ResultJson::write, refusal -> {})) {
      int round = 0;
      do {
        for (int i = 0; i < STREAMS && (i == 0 || System.nanoTime() < deadline); i++) {
          decoder.decode(records.get(i % records.size()));
          Packet packet = samples.get((round + i) % STREAMS);
          recognizer.accept(
              new Packet(
                  samples.get(i).stream(),
                  packet.timeOf(round * ROWS),
                  packet.rateHz(),
                  packet.channels(),
                  packet.values()));
        }
        round++;
      } while (System.nanoTime() < deadline || round * ROWS < schema.samplesIn(4));
    }
  }

  /**
   * Waits until a job has less than a quarter of a second of packets left to read. A job that
   * starts under its fleet falls behind while its code is compiled.
   *
   * @return the records that still wait if the time ran out or a stop was requested, or else 0
   */
  public static long catchUp(LocalJob job, Duration most, BooleanSupplier stopRequested) {
    long deadline = System.nanoTime() + most.toNanos();
    long waiting;
    long read;
    do {
      long before = job.metric("packets");
      long until = System.nanoTime() + CAUGHT_UP.toNanos();
      job.await(() -> System.nanoTime() > until);
      read = job.metric("packets") - before;
      waiting = job.metric("pendingRecords");
    } while (waiting > Math.max(read, FEW_RECORDS)
        && System.nanoTime() < deadline
        && !stopRequested.getAsBoolean());
    return waiting > Math.max(read, FEW_RECORDS) ? waiting : 0;
  }

  private static List<Packet> noise(Schema schema) {
    Random random = new Random(1);
    List<Packet> packets = new ArrayList<>();
    for (int stream = 0; stream < STREAMS; stream++) {
      float[] values = new float[ROWS * schema.width()];
      for (int i = 0; i < values.length; i++) {
        values[i] = 0.5f + 0.1f * (float) random.nextGaussian();
      }
      packets.add(
          new Packet(
              new StreamId("warm-up", "s" + stream),
              0,
              schema.rateHz(),
              schema.channels(),
              values));
    }
    return packets;
  }
}
