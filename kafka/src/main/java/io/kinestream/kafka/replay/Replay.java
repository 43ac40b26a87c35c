package io.kinestream.kafka.replay;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.PacketProducer;
import io.kinestream.models.Packet;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;

/**
 * One replay. Subjects play at the same time, and each one's recordings in turn. Every session gets
 * a suffix of this replay's own, so that the job never takes it for a repeat of an earlier one.
 */
public final class Replay {
  /** Flat out there is no gain in having more files open. */
  private static final int MAX_WEARERS_FLAT_OUT = 16;

  /** What a replay sent, with copies counted. */
  public record Sent(long packets, long samples) {}

  private final KafkaConnection kafka;
  private final ReplayOptions options;
  private final String suffix = "~" + HexFormat.of().toHexDigits(new SecureRandom().nextInt());
  private volatile boolean stopped;

  public Replay(KafkaConnection kafka, ReplayOptions options) {
    this.kafka = kafka;
    this.options = options;
  }

  /**
   * The stream under which a recording is sent. Copies count from 1, and the first keeps its
   * subject.
   */
  public StreamId streamOf(StreamId recording, int copy) {
    return new StreamId(
        copy == 1 ? recording.subject() : recording.subject() + "~" + copy,
        recording.session() + suffix);
  }

  /** Whether a stream is one of this replay's. */
  public boolean owns(StreamId stream) {
    return stream.session().endsWith(suffix);
  }

  /** A result of this replay, with the session spelled as in its recording. */
  public Result withRecordedSession(Result result) {
    return result.withStream(
        new StreamId(result.stream().subject(), result.stream().recordedSession()));
  }

  /** Makes {@link #send} return early. Any thread may call it. */
  public void stop() {
    stopped = true;
  }

  /** Sends the recordings, and returns once the brokers have them. The samples topic must exist. */
  public Sent send(List<Recording> recordings, Progress progress) {
    Map<String, List<Recording>> bySubject = new LinkedHashMap<>();
    recordings.forEach(
        recording ->
            bySubject
                .computeIfAbsent(recording.stream().subject(), subject -> new ArrayList<>())
                .add(recording));
    List<ReplayedStream> wearers =
        bySubject.values().stream().map(own -> new ReplayedStream(own, options)).toList();
    try (PacketProducer producer = new PacketProducer(kafka, options.format())) {
      Sent sent =
          play(
              wearers.iterator(),
              producer,
              done -> progress.advance("Replaying recordings", done, recordings.size()));
      producer.flush();
      return sent;
    } finally {
      wearers.forEach(ReplayedStream::close);
    }
  }

  private Sent play(Iterator<ReplayedStream> idle, PacketProducer producer, IntConsumer progress) {
    int most = Double.isInfinite(options.speed()) ? MAX_WEARERS_FLAT_OUT : Integer.MAX_VALUE;
    PriorityQueue<ReplayedStream> playing =
        new PriorityQueue<>(Comparator.comparingLong(ReplayedStream::dueMicros));
    long startNanos = 0;
    long packets = 0;
    long samples = 0;
    int finished = 0;
    while (!stopped && (idle.hasNext() || !playing.isEmpty())) {
      ReplayedStream wearer;
      if (idle.hasNext() && playing.size() < most) {
        wearer = idle.next();
        startNanos = System.nanoTime();
      } else {
        wearer = playing.remove();
        waitUntil(startNanos + (long) (wearer.dueMicros() * 1000.0 / options.speed()));
        for (int copy = 1; copy <= options.copies(); copy++) {
          Packet packet = wearer.packetAs(streamOf(wearer.stream(), copy));
          producer.send(packet);
          packets++;
          samples += packet.rows();
        }
      }
      if (wearer.advance()) {
        playing.add(wearer);
      }
      finished += wearer.takeFinished();
      progress.accept(finished);
    }
    return new Sent(packets, samples);
  }

  private void waitUntil(long nanos) {
    for (long left = nanos - System.nanoTime();
        left > 0 && !stopped;
        left = nanos - System.nanoTime()) {
      LockSupport.parkNanos(Math.min(left, TimeUnit.MILLISECONDS.toNanos(100)));
      if (Thread.currentThread().isInterrupted()) {
        stop();
      }
    }
  }
}
