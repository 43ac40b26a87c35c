package io.kinestream.models.runtime.align;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.Packet;
import java.util.List;
import org.junit.jupiter.api.Test;

class StatedOrderTest {
  private static final Packet.Order FIRST = new Packet.Order(true, false);
  private static final Packet.Order STEADY = new Packet.Order(false, true);

  private static Packet packet(int number) {
    return SimulatedDevice.packets(number, number + 1).get(0);
  }

  @Test
  void aFirstPacketIsUsedAtOnceAndAnyOtherWaits() {
    assertThat(new SimulatedDevice(50).send(packet(0)).segments).isEmpty();
    assertThat(new SimulatedDevice(50).send(packet(0).withOrder(FIRST)).only())
        .isEqualTo(SimulatedDevice.clean(1));
  }

  @Test
  void anOvertakenOrRepeatedFirstPacketGivesTheCleanStreamWithoutWaiting() {
    Packet first = packet(0).withOrder(FIRST);
    SimulatedDevice device =
        new SimulatedDevice(50).send(List.of(packet(2), packet(1), first, packet(3), first));
    assertThat(device.isWaiting()).isFalse();
    assertThat(device.end().only()).isEqualTo(SimulatedDevice.clean(4));
  }

  @Test
  void aPacketThatClaimsToBeFirstDoesNotCutOffOneThatWaitsJustBeforeIt() {
    SimulatedDevice device =
        new SimulatedDevice(50).send(List.of(packet(0), packet(1).withOrder(FIRST)));
    assertThat(device.end().only()).isEqualTo(SimulatedDevice.clean(2));
  }

  @Test
  void onlyAnUptimeThatMayBeResetUsesAnOldStretchThatMeetsNoFingerprint() {
    List<Packet> uptime =
        SimulatedDevice.shifted(-SimulatedDevice.START, SimulatedDevice.packets(0, 5000));
    List<Packet> old = uptime.subList(101, 115);
    assertThat(new SimulatedDevice(50).send(uptime).send(old).end().segments).hasSize(2);

    SimulatedDevice steady =
        new SimulatedDevice(50)
            .send(uptime)
            .send(old.stream().map(packet -> packet.withOrder(STEADY)).toList())
            .end();
    SimulatedDevice dated =
        new SimulatedDevice(50)
            .send(SimulatedDevice.packets(0, 5000))
            .send(SimulatedDevice.packets(101, 115))
            .end();
    for (SimulatedDevice device : List.of(steady, dated)) {
      assertThat(device.only()).hasSize(50_000);
      assertThat(device.reasons).isEmpty();
    }
  }

  @Test
  void aSteadyClockStillTakesABacklogFromBeforeItsStream() {
    List<Packet> backlog =
        SimulatedDevice.packets(0, 100).stream().map(packet -> packet.withOrder(STEADY)).toList();
    SimulatedDevice device =
        new SimulatedDevice(50).send(SimulatedDevice.packets(500, 600)).send(backlog).end();
    assertThat(device.reasons).isEmpty();
    assertThat(device.segments.get(1)).isEqualTo(SimulatedDevice.clean(100));
  }
}
