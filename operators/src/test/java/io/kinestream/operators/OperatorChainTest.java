package io.kinestream.operators;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.Activity;
import io.kinestream.models.Packet;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class OperatorChainTest {
  private static final long DAY_MILLIS = 86_400_000;

  private final String model = SimulatedShaking.model();
  private final List<Packet> packets = SimulatedShaking.packets("ann", 80);

  /** The first 40 packets, then a hole of one packet with three more behind it. */
  private void sendWithHole(Chain chain) throws Exception {
    chain.send(packets.subList(0, 40));
    chain.send(packets.subList(41, 44));
    chain.idle(10);
    assertThat(isReleased(chain)).isFalse();
  }

  private boolean isReleased(Chain chain) {
    return chain.results.stream()
        .anyMatch(
            result ->
                result.stream().subject().equals("ann")
                    && result.timeMicros() > packets.get(41).timeMicros());
  }

  private static void keepBusy(Chain chain, long millis) throws Exception {
    for (Packet packet : SimulatedShaking.packets("busy", (int) (millis / 200))) {
      chain.send(List.of(packet));
      chain.idle(200);
    }
  }

  @ParameterizedTest
  @EnumSource(Chain.Backend.class)
  void aLongOutageWhileAPacketIsMissingChangesNoResult(Chain.Backend backend) throws Exception {
    List<Result> results = new ArrayList<>();
    List<OperatorSubtaskState> snapshot;
    try (Chain chain = new Chain(model, backend)) {
      sendWithHole(chain);
      snapshot = chain.checkpoint();
      results.addAll(chain.results);
    }
    try (Chain chain = new Chain(model, backend, snapshot, DAY_MILLIS)) {
      chain.idle(20_000);
      chain.send(List.of(packets.get(40)));
      chain.send(packets.subList(44, 80));
      chain.endInput();
      results.addAll(chain.results);
    }
    SimulatedShaking.assertSame(results, SimulatedShaking.recognize(model, packets));
  }

  @ParameterizedTest
  @EnumSource(Chain.Backend.class)
  void aStreamThatWasWaitingBeforeARestoreIsStillReleased(Chain.Backend backend) throws Exception {
    List<OperatorSubtaskState> snapshot;
    try (Chain chain = new Chain(model, backend)) {
      sendWithHole(chain);
      snapshot = chain.checkpoint();
    }
    try (Chain chain = new Chain(model, backend, snapshot, 1000)) {
      keepBusy(chain, 18_000);
      assertThat(isReleased(chain)).isTrue();
    }
  }

  @ParameterizedTest
  @EnumSource(Chain.Backend.class)
  void aStreamIdleForADayStartsAfreshAndIsForgottenInTheEnd(Chain.Backend backend)
      throws Exception {
    try (Chain chain = new Chain(model, backend)) {
      chain.send(packets.subList(0, 20));
      chain.idle(40_000);
      chain.send(packets.subList(20, 40));
      chain.idle(59_000);
      assertThat(chain.remembered()).containsExactly(1L, 1L, 1L);
      chain.idle(2000);
      chain.block(DAY_MILLIS);
      assertThat(chain.remembered()).containsExactly(1L, 0L, 1L);
      chain.results.clear();
      chain.send(packets.subList(0, 80));
      chain.endInput();
      SimulatedShaking.assertSame(
          chain.results, SimulatedShaking.recognize(model, packets.subList(40, 80)));

      chain.idle(61_000);
      chain.block(34 * DAY_MILLIS);
      assertThat(chain.remembered()).containsExactly(1L, 0L, 1L);
      chain.block(DAY_MILLIS);
      assertThat(chain.remembered()).containsExactly(0L, 0L, 0L);
    }
  }

  @Test
  void sessionsThatComeAndGoForEverLeaveOnlyTheNewestRemembered() throws Exception {
    List<OperatorSubtaskState> snapshot = List.of();
    for (int round = 0; round < 6; round++) {
      try (Chain chain = new Chain(model, Chain.Backend.HEAP, snapshot, round * 100_000L)) {
        chain.send(
            IntStream.range(3 * round, 3 * round + 3).mapToObj(i -> opening("bo", i)).toList());
        chain.idle(100_000);
        assertThat(chain.takeRefusals()).isEmpty();
        long kept = Math.min(3 * (round + 1), Chain.LIMITS.streams());
        assertThat(chain.remembered()).containsExactly(kept, kept, kept);
        snapshot = chain.checkpoint();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"HEAP, front_end.hop=200ms", "ROCKSDB, front_end.hop=200ms", "HEAP, rate_hz=25"})
  void anotherModelStartsAfreshAndLosesNoHeldPacket(Chain.Backend backend, String setting)
      throws Exception {
    String other = SimulatedShaking.model(setting);
    List<OperatorSubtaskState> snapshot;
    try (Chain chain = new Chain(model, backend)) {
      sendWithHole(chain);
      snapshot = chain.checkpoint();
    }
    try (Chain chain = new Chain(other, backend, snapshot, 1000)) {
      chain.send(packets.subList(40, 41));
      chain.send(packets.subList(44, 80));
      chain.endInput();
      List<Packet> rest = new ArrayList<>(packets.subList(40, 80));
      if (setting.startsWith("rate")) {
        // The held packets reach the new aligner before the one that they waited for.
        Collections.rotate(rest.subList(0, 4), -1);
      }
      SimulatedShaking.assertSame(chain.results, SimulatedShaking.recognize(other, rest));
    }
  }

  @Test
  void aSilentStreamIsReleasedAfterTwoSecondsWhileOthersSend() throws Exception {
    try (Chain chain = new Chain(model, Chain.Backend.HEAP)) {
      sendWithHole(chain);
      keepBusy(chain, 1800);
      assertThat(isReleased(chain)).isFalse();
      keepBusy(chain, 800);
      assertThat(isReleased(chain)).isTrue();
    }
  }

  @Test
  void theWaitIsLongerWhenNothingArrives() throws Exception {
    try (Chain chain = new Chain(model, Chain.Backend.HEAP)) {
      sendWithHole(chain);
      chain.idle(8000);
      assertThat(isReleased(chain)).isFalse();
      chain.idle(3000);
      assertThat(isReleased(chain)).isTrue();
    }
  }

  @Test
  void timeInWhichTheTaskWasBlockedNeitherReleasesNorExpires() throws Exception {
    try (Chain chain = new Chain(model, Chain.Backend.HEAP)) {
      sendWithHole(chain);
      chain.block(DAY_MILLIS);
      keepBusy(chain, 10_000);
      assertThat(isReleased(chain)).isFalse();
      chain.endInput();
      assertThat(isReleased(chain)).isTrue();
    }
  }

  @Test
  void aBatchLeavesWhenFullAfterItsDelayOrBeforeABarrier() throws Exception {
    try (Chain chain = new Chain(model, Chain.Backend.HEAP)) {
      chain.send(packets.subList(0, 40));
      assertThat(chain.results.stream().filter(Activity.class::isInstance)).hasSizeBetween(64, 79);
      chain.idle(4);
      assertThat(chain.results.stream().filter(Activity.class::isInstance)).hasSize(80);
      chain.send(packets.subList(40, 41));
      assertThat(chain.results.stream().filter(Activity.class::isInstance)).hasSize(80);
      chain.checkpoint();
      assertThat(chain.results.stream().filter(Activity.class::isInstance)).hasSize(82);
    }
  }

  @Test
  void aPacketAfterAQuietSpellDoesNotWaitForABatch() throws Exception {
    try (Chain chain = new Chain(model, Chain.Backend.HEAP)) {
      chain.send(packets.subList(0, 40));
      chain.idle(100);
      chain.send(packets.subList(40, 41));
      assertThat(chain.results.stream().filter(Activity.class::isInstance)).hasSize(82);
    }
  }

  @Test
  void aMillionMadeUpSessionsLeaveNoStateAndChangeNoOtherResult() throws Exception {
    try (Chain chain = new Chain(model, Chain.Backend.HEAP)) {
      long refused = 0;
      for (int i = 0; i < packets.size(); i++) {
        chain.send(
            IntStream.range(i * 12_500, (i + 1) * 12_500)
                .mapToObj(session -> opening("faulty", session))
                .toList());
        chain.send(List.of(packets.get(i)));
        refused +=
            chain.takeRefusals().stream()
                .filter(refusal -> refusal.reason().equals("too_many_sessions"))
                .count();
        assertThat(chain.remembered()).allMatch(count -> count <= 4);
      }
      chain.endInput();
      assertThat(refused).isEqualTo(1_000_000 - 3);
      SimulatedShaking.assertSame(
          chain.results.stream().filter(result -> result.stream().subject().equals("ann")).toList(),
          SimulatedShaking.recognize(model, packets));
    }
  }

  @Test
  void theLimitsHoldOverARestoreAndIdleStreamsMakeRoom() throws Exception {
    List<OperatorSubtaskState> snapshot;
    try (Chain chain = new Chain(model, Chain.Backend.HEAP)) {
      chain.send(IntStream.range(0, 6).mapToObj(i -> opening(i < 3 ? "bo" : "s" + i, i)).toList());
      snapshot = chain.checkpoint();
    }
    try (Chain chain = new Chain(model, Chain.Backend.HEAP, snapshot, 0)) {
      List<Packet> newcomers = List.of(opening("bo", 7), opening("cy", 8));
      chain.send(List.of(opening("bo", 0)));
      chain.send(newcomers);
      assertThat(chain.takeRefusals())
          .extracting(refusal -> refusal.reason() + ": " + refusal.detail())
          .satisfiesExactly(
              line -> assertThat(line).startsWith("too_many_sessions: The session \"7\" of bo"),
              line -> assertThat(line).startsWith("too_many_streams: The session \"8\" of cy"));
      chain.idle(61_000);
      chain.send(newcomers);
      assertThat(chain.takeRefusals()).isEmpty();
    }
  }

  private Packet opening(String subject, int session) {
    Packet first = packets.get(0);
    return new Packet(
        new StreamId(subject, String.valueOf(session)),
        first.timeMicros(),
        first.rateHz(),
        first.channels(),
        first.values());
  }
}
