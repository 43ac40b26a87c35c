package io.kinestream.models.runtime.align;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.Packet;
import io.kinestream.models.Refusal;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Sends packets of a known signal to an aligner, through a stored state, and keeps what comes out.
 */
final class SimulatedDevice implements Aligner.Output {
  static final long START = 1_700_000_000_000_000L;
  static final long SECOND = 1_000_000;
  static final StreamId STREAM = new StreamId("s", "a");
  static final List<String> BOTH = List.of("a", "b");

  record Row(long timeMicros, int quality, float a, float b) {}

  final List<List<Row>> segments = new ArrayList<>();
  final List<String> reasons = new ArrayList<>();
  private final List<Aligner.Event> events = new ArrayList<>();
  private final Map<Integer, List<Row>> timelines = new HashMap<>();
  private final Aligner aligner;
  private AlignmentState state = new AlignmentState();
  private int sent;

  SimulatedDevice(double modelRateHz) {
    aligner = new Aligner(new Schema(BOTH, modelRateHz, List.of()));
  }

  /** Rows of a stream in which a counts the samples and b is minus a. */
  static Packet packet(double rateHz, int from, int to) {
    float[] values = new float[2 * (to - from)];
    for (int row = from; row < to; row++) {
      values[2 * (row - from)] = row + 1;
      values[2 * (row - from) + 1] = -row - 1;
    }
    return new Packet(STREAM, START + Math.round(from * 1e6 / rateHz), rateHz, BOTH, values);
  }

  /** The packets numbered from one number up to another of a 50 Hz stream, five to a second. */
  static List<Packet> packets(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(n -> packet(50, 10 * n, 10 * n + 10))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  static Packet at(long timeMicros, Packet packet) {
    return new Packet(STREAM, timeMicros, packet.rateHz(), packet.channels(), packet.values());
  }

  static List<Packet> shifted(long micros, List<Packet> packets) {
    return packets.stream().map(packet -> at(packet.timeMicros() + micros, packet)).toList();
  }

  /** A fifth of a second of one channel, as a function of the time in seconds. */
  static Packet fifth(String channel, int rateHz, int number, DoubleUnaryOperator signal) {
    float[] values = new float[rateHz / 5];
    for (int row = 0; row < values.length; row++) {
      values[row] = (float) signal.applyAsDouble(number / 5.0 + (double) row / rateHz);
    }
    return new Packet(STREAM, START + number * SECOND / 5, rateHz, List.of(channel), values);
  }

  static List<Row> clean(int packets) {
    return new SimulatedDevice(50).send(packets(0, packets)).end().only();
  }

  SimulatedDevice send(List<Packet> packets) {
    packets.forEach(this::send);
    return this;
  }

  SimulatedDevice send(Packet packet) {
    sent++;
    aligner.accept(state, packet, this);
    state = AlignmentStates.restored(state);
    return this;
  }

  /** Ends the input, and checks that every packet is accounted for. */
  SimulatedDevice end() {
    aligner.release(state, STREAM, this);
    assertThat(state.isWaiting()).isFalse();
    assertThat(counted(Aligner.Event.USED) + counted(Aligner.Event.REPEATED) + reasons.size())
        .isEqualTo(sent + counted(Aligner.Event.SPLIT));
    return this;
  }

  boolean isWaiting() {
    return state.isWaiting();
  }

  int counted(Aligner.Event event) {
    return Collections.frequency(events, event);
  }

  List<Row> only() {
    assertThat(segments).hasSize(1);
    return segments.get(0);
  }

  @Override
  public void samples(StreamId stream, int timeline, boolean fresh, Frames samples) {
    if (fresh) {
      timelines.put(timeline, new ArrayList<>());
      segments.add(timelines.get(timeline));
    }
    for (int row = 0; row < samples.count(); row++) {
      timelines
          .get(timeline)
          .add(
              new Row(
                  samples.timesMicros()[row],
                  samples.quality()[row],
                  samples.value(row, 0),
                  samples.value(row, 1)));
    }
  }

  @Override
  public void refused(Refusal refusal) {
    reasons.add(refusal.reason());
  }

  @Override
  public void count(Aligner.Event event) {
    events.add(event);
  }
}
