package io.kinestream.models.runtime.align;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.Packet;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class ReorderingTest {
  private static final int ROWS = 900;

  private record Delivery(double due, Packet packet) {}

  @Property(tries = 150, seed = "11")
  void anySizesRepeatsOverlapsAndBoundedReorderingGiveTheCleanStream(
      @ForAll long seed, @ForAll("rates") double rateHz, @ForAll boolean split) {
    Random random = new Random(seed);
    List<Delivery> deliveries = new ArrayList<>();
    for (String channel : split ? SimulatedDevice.BOTH : List.of("")) {
      int largest = 1 + random.nextInt(80);
      for (int from = 0; from < ROWS; ) {
        int to = Math.min(ROWS, from + 1 + random.nextInt(largest));
        int overlap = random.nextInt(5) == 0 ? Math.min(from, random.nextInt(8)) : 0;
        Packet packet = only(channel, SimulatedDevice.packet(rateHz, from - overlap, to));
        for (int copies = random.nextInt(6) == 0 ? 2 : 1; copies > 0; copies--) {
          deliveries.add(
              new Delivery(
                  packet.timeMicros() + random.nextDouble() * Aligner.REORDER_MICROS, packet));
        }
        from = to;
      }
    }
    deliveries.sort(Comparator.comparingDouble(Delivery::due));

    SimulatedDevice device =
        new SimulatedDevice(rateHz).send(deliveries.stream().map(Delivery::packet).toList()).end();

    assertThat(device.reasons).isEmpty();
    assertThat(device.only())
        .isEqualTo(
            IntStream.range(0, ROWS)
                .mapToObj(
                    row ->
                        new SimulatedDevice.Row(
                            SimulatedDevice.START + Math.round(row * 1e6 / rateHz),
                            0,
                            row + 1,
                            -row - 1))
                .toList());
  }

  @Provide
  Arbitrary<Double> rates() {
    return Arbitraries.of(50.0, 59.0, 51.2, 500.0);
  }

  @Property(tries = 150, seed = "12")
  void chaosLosesNoPacketAndNeverTurnsASegmentBack(@ForAll long seed) {
    Random random = new Random(seed);
    SimulatedDevice device = new SimulatedDevice(50);
    long time = SimulatedDevice.START;
    for (int i = 0; i < 120; i++) {
      Packet packet =
          SimulatedDevice.packet(
              new double[] {50, 50, 50, 20, 128}[random.nextInt(5)], i, i + 1 + random.nextInt(30));
      time +=
          random.nextInt(4) == 0
              ? (long) (random.nextGaussian() * Math.pow(10, 2 + random.nextInt(8)))
              : 0;
      device.send(
          only(List.of("", "", "a", "b").get(random.nextInt(4)), SimulatedDevice.at(time, packet)));
      time += packet.timeOf(packet.rows()) - packet.timeMicros();
      if (random.nextInt(30) == 0) {
        device.end();
      }
    }
    for (List<SimulatedDevice.Row> segment : device.end().segments) {
      assertThat(segment.stream().map(SimulatedDevice.Row::timeMicros).toList())
          .isSorted()
          .doesNotHaveDuplicates();
    }
  }

  private static Packet only(String channel, Packet packet) {
    if (channel.isEmpty()) {
      return packet;
    }
    float[] values = new float[packet.rows()];
    for (int row = 0; row < values.length; row++) {
      values[row] = packet.values()[2 * row + SimulatedDevice.BOTH.indexOf(channel)];
    }
    return new Packet(
        SimulatedDevice.STREAM, packet.timeMicros(), packet.rateHz(), List.of(channel), values);
  }
}
