package io.kinestream.datasets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.kinestream.datasets.reading.ReadOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Real devices' files give the values that other projects' readers, and ActiLife, find in them. */
class DeviceSamplesTest {
  private static final String ACTIGRAPH = "TAS1H30182785_2019-09-17";

  private static Read read(String name, ReadOptions options) {
    String data = System.getenv("KINESTREAM_DATA");
    assumeTrue(
        data != null && Files.exists(Path.of(data, "devices", name)),
        "KINESTREAM_DATA has no devices/" + name);
    return Read.of(Path.of(data, "devices", name), options);
  }

  private static void assertSample(Read read, String sensor, int row, double... expected) {
    for (int axis = 0; axis < 3; axis++) {
      assertThat((double) read.values(sensor + "_" + "xyz".charAt(axis)).get(row))
          .isCloseTo(expected[axis], within(2e-6));
    }
  }

  private static double meanRateHz(Read read) {
    List<Long> times = read.times();
    return (times.size() - 1) * 1e6 / (times.get(times.size() - 1) - times.get(0));
  }

  @Test
  void readsAnAx3() {
    Read read = read("ax3_testfile.cwa", new ReadOptions().timeZone("Europe/Berlin"));
    assertThat(read.times()).hasSize(17_400).isSorted();
    assertThat(read.times().get(0)).isCloseTo(1_551_174_906_000_500L, within(50L));
    assertThat(meanRateHz(read)).isCloseTo(98.86, within(0.02));
    assertSample(read, "acc", 0, 0.328125, 0.984375, 0.203125);
    assertSample(read, "acc", 120, 0.765625, -0.296875, -0.578125);
    assertSample(read, "acc", 17_399, -0.0625, -0.84375, 0.265625);
    assertThat(read.notices()).isEmpty();
  }

  @Test
  void readsAnAx6() {
    Read read = read("ax6_testfile.cwa", new ReadOptions().timeZone("Europe/Berlin"));
    assertThat(read.times()).hasSize(11_320).isSorted();
    assertThat(read.times().get(0)).isCloseTo(1_577_131_446_699_800L, within(50L));
    assertThat(meanRateHz(read)).isCloseTo(99.04, within(0.03));
    assertSample(read, "gyro", 0, 0.274658, -0.503540, 15.769958);
    assertSample(read, "acc", 0, 0.007324, 0.071289, 0.008789);
    assertSample(read, "acc", 11_319, 0.047852, 0.981445, 0.011230);
    assertThat(read.dataset().unitOf("gyro_x")).isEqualTo("deg/s");
  }

  @Test
  void readsWhatACutGeneactivFileHolds() {
    Read read = read("GENEActiv_testfile.bin", new ReadOptions());
    assertThat(read.times()).hasSize(4800 + 231).startsWith(1_369_905_174_500_000L);
    assertThat(meanRateHz(read)).isCloseTo(85.7, within(0.02));
    assertSample(read, "acc", 0, 0.740522, 0.014067, -0.643903);
    assertThat(read.values("acc_z").get(299)).isCloseTo(-0.808364f, within(1e-6f));
    assertThat(read.notices()).singleElement().asString().contains("cut short");
  }

  @Test
  void agreesWithActiLifeOnEverySampleOfAGt3x() {
    Read raw = read(ACTIGRAPH + ".gt3x", new ReadOptions());
    Read exported = read(ACTIGRAPH + ".csv.gz", new ReadOptions().timeZone("America/New_York"));
    assertThat(raw.times())
        .hasSize(240_500 - 25_200)
        .startsWith(Instant.parse("2019-09-17T22:40:00Z").toEpochMilli() * 1000)
        .isEqualTo(exported.times());
    assertSample(raw, "acc", 0, 0, 0.0078125, 0.99609375);
    for (String channel : raw.channels()) {
      List<Float> ours = raw.values(channel);
      List<Float> theirs = exported.values(channel);
      assertThat(
              IntStream.range(0, ours.size())
                  .mapToDouble(i -> Math.abs(ours.get(i) - theirs.get(i)))
                  .max()
                  .orElseThrow())
          .isLessThan(0.000501);
    }
    assertThat(raw.notices())
        .singleElement()
        .asString()
        .contains("slept for " + (2153 - 330) + " s");
    assertThat(exported.notices()).singleElement().asString().contains("25200 rows of zeros");
  }
}
