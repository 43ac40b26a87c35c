package io.kinestream.models.runtime.align;

import static io.kinestream.models.runtime.align.SimulatedDevice.SECOND;
import static io.kinestream.models.runtime.align.SimulatedDevice.START;
import static io.kinestream.models.runtime.align.SimulatedDevice.at;
import static io.kinestream.models.runtime.align.SimulatedDevice.clean;
import static io.kinestream.models.runtime.align.SimulatedDevice.packets;
import static io.kinestream.models.runtime.align.SimulatedDevice.shifted;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.Packet;
import io.kinestream.models.signal.Quality;
import java.util.List;
import java.util.Random;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnrulyClockTest {
  private static final long HOUR = 3600 * SECOND;
  private final SimulatedDevice device = new SimulatedDevice(50);

  @Test
  void aContinuingPacketPassesAtOnceAndOnlyAHoleWaits() {
    assertThat(device.send(packets(0, 20)).only()).hasSize(200);
    assertThat(device.isWaiting()).isFalse();
    assertThat(device.send(packets(21, 22)).isWaiting()).isTrue();
    assertThat(device.send(packets(20, 21)).only()).isEqualTo(clean(22));
    assertThat(device.counted(Aligner.Event.REORDERED)).isOne();
  }

  @Test
  void aShortHoleHoldsTheLastSampleAndItsPacketIsThenLate() {
    device.send(packets(0, 20)).send(packets(21, 40)).send(packets(20, 21)).end();
    assertThat(device.only()).hasSize(400);
    assertThat(device.only().subList(200, 210))
        .allMatch(row -> row.a() == 200 && row.quality() == Quality.BRIDGED.bit());
    assertThat(device.only().subList(210, 400)).isEqualTo(clean(40).subList(210, 400));
    assertThat(device.reasons).containsExactly("late");
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 20, 1000})
  void aLongHoleEndsTheSegmentAndNothingIsInvented(int missing) {
    device.send(packets(0, 20)).send(packets(20 + missing, 50 + missing)).end();
    assertThat(device.segments).extracting(List::size).containsExactly(200, 300);
    assertThat(device.counted(Aligner.Event.SEGMENT_ENDED)).isOne();
  }

  @ParameterizedTest
  @ValueSource(longs = {HOUR, -HOUR, -START, 9 * SECOND})
  void oneWildTimeIsRefusedAndLeavesTheClockAlone(long error) {
    device.send(packets(0, 20)).send(shifted(error, packets(20, 21))).send(packets(20, 60)).end();
    assertThat(device.only()).isEqualTo(clean(60));
    assertThat(device.reasons).containsExactly("wild_time");
  }

  @ParameterizedTest
  @ValueSource(longs = {24 * HOUR, -START})
  void aWildFirstPacketDoesNotSetTheClock(long error) {
    device.send(shifted(error, packets(0, 1))).send(packets(0, 60)).end();
    assertThat(device.only()).isEqualTo(clean(60));
    assertThat(device.reasons).containsExactly("wild_time");
  }

  @ParameterizedTest
  @ValueSource(longs = {-START, -60 * SECOND, -30 * SECOND})
  void aClockResetStartsASegmentAndLosesNothing(long step) {
    device.send(packets(0, 300)).send(shifted(step, packets(300, 700))).end();
    assertThat(device.segments).extracting(List::size).containsExactly(3000, 4000);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 100})
  void aStretchSentAgainGivesNoSampleTwice(int from) {
    device.send(packets(0, 300)).send(packets(from, 400)).end();
    assertThat(device.only()).isEqualTo(clean(400));
    assertThat(device.reasons).isEmpty();
    assertThat(device.counted(Aligner.Event.REPEATED)).isEqualTo(300 - from);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 20})
  void aBacklogBesideLiveDataGetsItsOwnSegment(int backlogPerLivePacket) {
    device.send(packets(0, 20));
    for (int n = 0; n < 50; n++) {
      device.send(packets(20 + n, 21 + n));
      device.send(
          shifted(-5 * HOUR, packets(n * backlogPerLivePacket, (n + 1) * backlogPerLivePacket)));
    }
    assertThat(device.end().segments).hasSize(2).first().isEqualTo(clean(70));
    assertThat(device.segments.get(1)).hasSize(500 * backlogPerLivePacket);
  }

  @ParameterizedTest
  @CsvSource({"5, 1", "30, 1", "600, 1", "5, 500"})
  void samplesThatFillAHoleAreUsedOnceHoweverTheyAreCut(int missing, int packetsInOne) {
    device.send(packets(0, 100)).send(packets(100 + missing, 200 + missing)).end();
    for (int from = 0; from < 250 + missing; from += packetsInOne) {
      device.send(
          SimulatedDevice.packet(50, 10 * from, 10 * Math.min(250 + missing, from + packetsInOne)));
    }

    assertThat(device.end().segments.stream().flatMap(List::stream))
        .containsExactlyInAnyOrderElementsOf(clean(250 + missing));
    assertThat(device.reasons).isEmpty();
  }

  @Test
  void aSensorThatTheOthersHaveGoneOnWithoutIsLate() {
    IntStream.range(0, 200)
        .forEach(n -> device.send(SimulatedDevice.fifth("a", 50, n, time -> time)));
    IntStream.range(20, 40)
        .forEach(n -> device.send(SimulatedDevice.fifth("b", 50, n, time -> time)));

    assertThat(device.end().only()).hasSize(2000);
    assertThat(device.reasons).hasSize(20).containsOnly("late");
  }

  @Test
  void aStretchWithJitterSentAgainIsNotTakenForAClockSetBack() {
    Random random = new Random(5);
    List<Packet> stamped =
        packets(0, 3000).stream()
            .map(packet -> at(packet.timeMicros() + random.nextInt(90_000) - 45_000, packet))
            .toList();
    device.send(stamped);
    for (int from = 2900; from >= 0; from -= 290) {
      device.send(stamped.subList(from, from + 100)).end();
    }

    assertThat(device.only()).hasSize(30_000);
    assertThat(device.reasons).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0.995, 1", "1.005, 7", "0.995, 300", "1.005, 300"})
  void aDriftingStretchSentAgainInOtherPacketsIsStillARepeat(double stretch, int packetsInOne) {
    LongUnaryOperator stamp = row -> START + Math.round(row * 20_000 * stretch);
    IntStream.range(0, 600)
        .forEach(
            n ->
                device.send(
                    at(
                        stamp.applyAsLong(50L * n),
                        SimulatedDevice.packet(50, 50 * n, 50 * n + 50))));
    for (int row = 10_003; row < 29_000; row += 10 * packetsInOne) {
      device.send(
          at(
              stamp.applyAsLong(row),
              SimulatedDevice.packet(50, row, Math.min(29_000, row + 10 * packetsInOne))));
    }

    assertThat(device.end().only()).hasSize(30_000);
    assertThat(device.reasons).isEmpty();
  }

  @Test
  void aHoleAfterAClockWasSetBackLosesNoMore() {
    device
        .send(packets(0, 500))
        .send(shifted(-90 * SECOND, packets(500, 700)))
        .send(shifted(-90 * SECOND, packets(705, 1000)));

    assertThat(device.end().segments).extracting(List::size).containsExactly(5000, 2000, 2950);
  }

  @Test
  void sparseBurstsAreSegmentsAndNotWildTimes() {
    IntStream.range(0, 40).forEach(n -> device.send(packets(300 * n, 300 * n + 1)));
    assertThat(device.end().segments).hasSize(40);
    assertThat(device.segments.stream().map(rows -> rows.get(0).timeMicros()).toList()).isSorted();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e-3, 1e3})
  void timeInAnotherUnitIsNamed(double factor) {
    packets(0, 30)
        .forEach(packet -> device.send(at((long) (packet.timeMicros() * factor), packet)));
    assertThat(device.end().segments).isEmpty();
    assertThat(device.reasons).hasSize(30).containsOnly("time_unit");
  }

  @Test
  void jitterKeepsEverySampleOnceAndCausesNoWait() {
    Random random = new Random(3);
    for (Packet packet : packets(0, 200)) {
      Packet stamped = at(packet.timeMicros() + random.nextInt(60_000) - 30_000, packet);
      device.send(stamped).send(stamped);
    }
    assertThat(device.isWaiting()).isFalse();
    assertThat(device.end().only())
        .extracting(SimulatedDevice.Row::a)
        .isEqualTo(clean(200).stream().map(SimulatedDevice.Row::a).toList());
    assertThat(device.counted(Aligner.Event.RESTAMPED)).isGreaterThan(150);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.99, 1.01})
  void aRateOnePercentOffFollowsTheStamps(double stretch) {
    packets(0, 500)
        .forEach(
            packet ->
                device.send(
                    at(START + Math.round((packet.timeMicros() - START) * stretch), packet)));
    assertThat(device.isWaiting()).isFalse();
    assertThat(device.only()).hasSize(5000).allMatch(row -> row.quality() == 0);
    assertThat(device.only().get(4990).timeMicros())
        .isEqualTo(START + Math.round(99.8 * SECOND * stretch));
  }

  @Test
  void packetsThatNoStreamCouldUseAreRefusedAtOnce() {
    device
        .send(at(Long.MAX_VALUE, SimulatedDevice.packet(50, 0, 1)))
        .send(at(Long.MIN_VALUE, SimulatedDevice.packet(50, 0, 1)));
    device.send(SimulatedDevice.packet(1e9, 0, 1)).send(SimulatedDevice.packet(0.1, 0, 20_000));
    device.send(new Packet(SimulatedDevice.STREAM, START, 50, List.of("c"), new float[1]));
    device.send(new Packet(SimulatedDevice.STREAM, START, 50, List.of(), 3, new float[3], null));
    device.send(new Packet(SimulatedDevice.STREAM, START, 50, List.of("a", "a"), new float[2]));
    assertThat(device.reasons)
        .containsExactly(
            "time_out_of_range",
            "time_out_of_range",
            "rate_out_of_range",
            "too_large",
            "missing_channels",
            "missing_channels",
            "repeated_channel");
  }
}
