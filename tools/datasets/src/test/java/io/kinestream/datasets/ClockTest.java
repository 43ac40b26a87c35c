package io.kinestream.datasets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.datasets.reading.ReadOptions;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Rates, units and the times of samples. */
class ClockTest {
  private static final long EPOCH = 1_700_000_000_000_000L;

  @TempDir Path folder;

  private Path file(String title, int rows, IntFunction<Object> time) throws IOException {
    return Read.write(
        folder.resolve("a.csv"), Read.table(title + ",emg", rows, i -> time.apply(i) + "," + i));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time | 1700000000 | 0.02 | 1700000000000000",
        "timestamp | 1700000000000 | 20 | 1700000000000000",
        "time | 1700000000000000 | 20000 | 1700000000000000",
        "time | 1700000000000000000 | 20000000 | 1700000000000000",
        "time | 1500000000000000 | 20000000 | 1500000000000",
        "t | 0 | 20 | 0",
        "elapsed | 5000000 | 20000 | 5000000",
        "Time (ms) | -40 | 20 | -40000",
        "timeStamp_us | 7 | 20000 | 7"
      })
  void findsTheUnit(String title, BigDecimal first, BigDecimal step, long startMicros)
      throws IOException {
    Read read = Read.of(file(title, 150, i -> first.add(step.multiply(BigDecimal.valueOf(i)))));
    assertThat(read.rates()).containsExactly(50.0);
    assertThat(read.times())
        .isEqualTo(LongStream.range(0, 150).mapToObj(i -> startMicros + 20_000 * i).toList());
  }

  @Test
  void readsDates() throws IOException {
    for (String form :
        List.of(
            "2023-11-14T22:13:20.%dZ",
            "2023-11-14 22:13:20.%d", "2023/11/14 23:13:20.%d00+01:00")) {
      assertThat(Read.of(file("time", 5, form::formatted)).times())
          .startsWith(EPOCH, EPOCH + 100_000);
    }
    Path dayFirst = file("time", 5, i -> "14/11/2023 23:13:20." + i);

    assertThat(
            Read.of(
                    dayFirst,
                    new ReadOptions().timeFormat("dd/MM/yyyy HH:mm:ss.S").timeZone("Europe/Paris"))
                .times())
        .startsWith(EPOCH);
    assertThat(Read.of(file("date,time", 5, i -> "2023-11-14,22:13:20." + i)).times())
        .startsWith(EPOCH);
  }

  @Test
  void runsOnThroughMidnightAndTheRepeatedHour() throws IOException {
    List<String> midnight = List.of("23:59:59.8", "23:59:59.9", "00:00:00.0");
    assertThat(Read.of(file("time", 3, midnight::get)).times()).endsWith(86_400_000_000L);
    List<String> autumn = List.of("02:59:59.8", "02:59:59.9", "02:00:00.0", "02:00:00.1");
    Read read =
        Read.of(
            file("time", 4, i -> "2023-10-29 " + autumn.get(i)),
            new ReadOptions().timeZone("Europe/Paris"));
    assertThat(read.times())
        .endsWith(Instant.parse("2023-10-29T01:00:00.100Z").toEpochMilli() * 1000);
  }

  @ParameterizedTest
  @CsvSource({"59,6", "59,3", "12.5,3", "51.2,3", "512,3", "1000,3", "30,2", "119.88,6"})
  void findsANeatRateThatCuttingShortDoesNotChange(double rateHz, int decimals) throws IOException {
    IntFunction<Object> stamp =
        i ->
            BigDecimal.valueOf(i / rateHz)
                .add(BigDecimal.valueOf(1_700_000_000))
                .setScale(decimals, RoundingMode.HALF_UP);
    int rows = (int) (10 * rateHz);
    Read whole = Read.of(file("time", rows, stamp));
    assertThat(whole.rates()).containsExactly(rateHz);
    assertThat(whole.packets().size()).isLessThanOrEqualTo(60);
    List<Long> times = whole.times();
    for (int i = 0; i < rows; i++) {
      assertThat((double) (times.get(i) - EPOCH))
          .isCloseTo(i * 1e6 / rateHz, within(0.5e6 * Math.pow(10, -decimals) + 2));
    }
    Read cut = Read.of(file("time", rows * 6 / 10, stamp));
    assertThat(cut.times()).isEqualTo(times.subList(0, rows * 6 / 10));
  }

  @Test
  void startsAPacketAfterAHoleOrAShift() throws IOException {
    IntFunction<Object> stamp =
        i ->
            20_000L * i
                + (i >= 30 ? 20_000 : 0)
                + (i >= 110 ? 3000 : 0)
                + (i >= 207 ? 3_600_000_000L : 0);
    Read read = Read.of(file("time_us", 300, stamp));
    assertThat(read.rates()).containsExactly(50.0);
    assertThat(read.times()).isEqualTo(IntStream.range(0, 300).mapToObj(stamp).toList());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 500})
  void givesJitteryStampsOrdinaryPacketsWithTrueStarts(int steadyRows) throws IOException {
    Random random = new Random(1);
    List<Long> stamps =
        IntStream.range(0, 3000)
            .mapToObj(i -> 20_000L * i + (i < steadyRows ? 0 : random.nextInt(8000)))
            .toList();
    Read read = Read.of(file("time_us", stamps.size(), stamps::get));
    assertThat(read.rates()).containsExactly(50.0);
    assertThat(read.packets().size()).isLessThan(3000 / 8);
    assertThat(read.packets())
        .allSatisfy(
            packet ->
                assertThat(packet.timeMicros()).isEqualTo(stamps.get((int) packet.values()[0])));
    assertThat(read.times()).hasSize(3000).isSorted();
  }

  @Test
  void seesThroughSamplesStampedInBursts() throws IOException {
    Read read = Read.of(file("time_us", 1000, i -> i / 5 * 50_000 + i % 5 * 300));
    assertThat(read.rates()).containsExactly(100.0);
    assertThat(read.packets()).hasSize(50);
  }

  @Test
  void followsAChangeOfRate() throws IOException {
    Read read = Read.of(file("time_ms", 2000, i -> i < 500 ? 20 * i : 5000 + 10 * i));
    assertThat(read.rates()).startsWith(50.0).endsWith(100.0);
    assertThat(read.packets().size()).isLessThan(130);
    assertThat(read.times()).hasSize(2000).isSorted().endsWith(24_990_000L);
  }

  @Test
  void spreadsCoarseStampsAtAGivenRate() throws IOException {
    Path file = file("time", 500, i -> 1_700_000_000 + i / 50);

    assertThat(Read.of(file, new ReadOptions().rateHz(50)).times())
        .isEqualTo(LongStream.range(0, 500).mapToObj(i -> EPOCH + 20_000 * i).toList());
  }

  @Test
  void asksWhatAStepOfOneMeans() throws IOException {
    Path file = file("time", 100, i -> i);
    assertThat(Read.refusal(file)).contains("--rate or --time-unit");
    assertThat(Read.of(file, new ReadOptions().rateHz(40)).times()).startsWith(0L, 25_000L);
    assertThat(Read.of(file, new ReadOptions().timeUnit("ms")).times()).startsWith(0L, 1000L);
    assertThat(Read.refusal(file, new ReadOptions().timeUnit("ms").rateHz(40)))
        .contains("1000 Hz", "40 Hz");
  }

  @Test
  void keepsClocklessSessionsApart() throws IOException {
    Read.write(folder.resolve("long.csv"), Read.table("emg", 7300, Integer::toString));
    Read.write(folder.resolve("next.csv"), Read.table("emg", 10, Integer::toString));
    assertThat(Read.refusal(folder)).contains("long.csv, line 1", "no time column", "--rate");
    Read read = Read.of(folder, new ReadOptions().rateHz(2).subjectName("ann"));
    assertThat(read.times())
        .hasSize(7310)
        .startsWith(0L, 500_000L)
        .isSorted()
        .doesNotHaveDuplicates();
  }
}
