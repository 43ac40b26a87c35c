package io.kinestream.rigs.live;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.PacketProducer;
import io.kinestream.models.spi.Progress;
import io.kinestream.rigs.benchmarks.Roster;
import io.kinestream.rigs.benchmarks.SimulatedFleet;
import io.kinestream.rigs.benchmarks.Workload;
import io.kinestream.wire.packets.PacketFormat;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * Sends a fleet's packets in real time, in rounds: each wearer has a fixed moment within a packet's
 * duration. One thread sends, and any may ask when a packet was due.
 */
final class LiveFleet implements AutoCloseable {
  private static final long TICK_NANOS = TimeUnit.MILLISECONDS.toNanos(5);
  private static final int MOMENT_BITS = 10;
  private static final int MOMENTS = 1 << MOMENT_BITS;

  private final SimulatedFleet fleet;
  private final PacketFormat format;
  private final PacketProducer producer;
  private final long packetNanos;
  private volatile Roster roster = Roster.EMPTY;
  private volatile long startNanos;
  private volatile int rounds;

  LiveFleet(SimulatedFleet fleet, PacketFormat format, KafkaConnection kafka) {
    this.fleet = fleet;
    this.format = format;
    packetNanos = fleet.workload().packetMicros() * 1000;
    producer = new PacketProducer(kafka, format);
    // The first call encodes the whole loop of samples.
    fleet.encode(0, 0, format);
  }

  Workload workload() {
    return fleet.workload();
  }

  Roster roster() {
    return roster;
  }

  /** The rounds sent so far, which is the index of the next packets. */
  int rounds() {
    return rounds;
  }

  /** Sets the fleet's size from the next round on. */
  void resize(int wearers) {
    roster = roster.resized(rounds, wearers);
  }

  /** Makes the next round due now, after a rest. The wearers' own clocks show no gap. */
  void resume() {
    startNanos = System.nanoTime() - rounds * packetNanos;
  }

  /** The rounds that fill a time, and at least one. */
  int roundsIn(Duration time) {
    return (int) Math.max(1, time.toNanos() / packetNanos);
  }

  /** Sends some rounds, and runs a check after each. */
  void send(int count, Runnable check, String task, Progress progress) {
    for (int round = 1; round <= count; round++) {
      sendRound();
      check.run();
      progress.advance(
          task, round * packetNanos / 1_000_000_000, count * packetNanos / 1_000_000_000);
    }
  }

  /** Sends every wearer's next packet, each when it is due. */
  void sendRound() {
    int index = rounds;
    if (index == 0) {
      resume();
    }
    int wearers = roster.size();
    for (int moment = 0; moment < MOMENTS; moment++) {
      for (int wearer = reversed(moment); wearer < wearers; wearer += MOMENTS) {
        long due = dueNanos(wearer, index);
        for (long early = due - System.nanoTime(); early > 0; early = due - System.nanoTime()) {
          LockSupport.parkNanos(Math.max(early, TICK_NANOS));
        }
        producer.send(SimulatedFleet.subject(wearer), fleet.encode(wearer, index, format));
      }
    }
    rounds = index + 1;
  }

  /** When a packet is due, on the clock of {@link System#nanoTime}. */
  long dueNanos(int wearer, int index) {
    return startNanos + index * packetNanos + reversed(wearer) * packetNanos / MOMENTS;
  }

  /** The activities that the packets from one index up to another must give. */
  long activities(int from, int to) {
    Roster known = roster;
    return IntStream.range(0, known.largest())
        .mapToLong(
            wearer ->
                workload().hopsIn(known.packetsBefore(wearer, to))
                    - workload().hopsIn(known.packetsBefore(wearer, from)))
        .sum();
  }

  /** Waits until the broker has every packet. */
  void flush() {
    producer.flush();
  }

  @Override
  public void close() {
    producer.close();
  }

  /** A wearer's moment is their low bits in reverse, which spreads a fleet of any size evenly. */
  private static int reversed(int number) {
    return Integer.reverse(number) >>> (Integer.SIZE - MOMENT_BITS);
  }
}
