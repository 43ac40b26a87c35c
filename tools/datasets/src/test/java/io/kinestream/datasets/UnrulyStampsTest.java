package io.kinestream.datasets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.models.Packet;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stamps that are missing, bunched, or of a clock that ignores summer time. */
class UnrulyStampsTest {
  @TempDir Path folder;

  private Path file(String header, int rows, IntFunction<String> row) throws IOException {
    return Read.write(folder.resolve("a.csv"), Read.table(header, rows, row));
  }

  /** Twenty seconds at 20 Hz around each of two times on the logger's clock. */
  @ParameterizedTest
  @CsvSource({
    "2025-03-30T02:00, 2025-03-30T03:00, 2025-03-30T00:59:50Z, 2025-03-30T02:00:09.950Z, staying at +01:00",
    "2025-10-26T02:00, 2025-10-26T03:00, 2025-10-25T23:59:50Z, 2025-10-26T01:00:09.950Z, staying at +02:00",
    "2025-03-30T02:30, 2025-03-30T05:00, 2025-03-30T01:29:50Z, 2025-03-30T04:00:09.950Z, staying at +01:00",
    "2025-10-26T01:00, 2025-10-26T05:00, 2025-10-25T22:59:50Z, 2025-10-26T04:00:09.950Z, an hour off"
  })
  void followsAChangeOfClocksOnlyIfTheStampsMay(
      LocalDateTime one, LocalDateTime other, Instant first, Instant last, String note)
      throws IOException {
    Path file =
        file(
            "time,emg",
            800,
            i ->
                DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(
                        (i < 400 ? one : other).plusNanos(50_000_000L * (i % 400 - 200)))
                    + ",1");
    Read read = Read.of(file, new ReadOptions().timeZone("Europe/Berlin"));
    assertThat(read.times())
        .hasSize(800)
        .startsWith(first.toEpochMilli() * 1000)
        .endsWith(last.toEpochMilli() * 1000);
    assertThat(read.notices()).singleElement().asString().contains(note);
  }

  @ParameterizedTest
  @ValueSource(strings = {"2025-03-30T00:59:50Z", "2025-10-26T00:59:50Z"})
  void saysNothingOfAClockThatLeapsWithItsZone(Instant start) throws IOException {
    DateTimeFormatter local =
        DateTimeFormatter.ISO_LOCAL_DATE_TIME.withZone(ZoneId.of("Europe/Berlin"));
    Read read =
        Read.of(
            file("time,emg", 400, i -> local.format(start.plusMillis(50L * i)) + ",1"),
            new ReadOptions().timeZone("Europe/Berlin"));
    assertThat(read.times())
        .isEqualTo(
            LongStream.range(0, 400)
                .mapToObj(i -> start.toEpochMilli() * 1000 + 50_000 * i)
                .toList());
    assertThat(read.notices()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0,''", "0,soon", "1,Time", "2,2025-13-45 08:00:00.000", "300,NaT"})
  void leavesOutOnlyTheRowOfABadStamp(int bad, String stamp) throws IOException {
    for (String header : List.of("time,x,y,z", "")) {
      Read read =
          Read.of(
              file(
                  header,
                  400,
                  i -> (i == bad ? stamp : ExportText.date(i, 0)) + "," + ExportText.G));
      assertThat(read.times()).hasSize(399).doesNotContain(ExportText.START + 50_000L * bad);
      assertThat(read.notices())
          .anyMatch(note -> note.contains("line " + (bad + 2) + ": the time is missing"));
    }
  }

  @Test
  void refusesATableWithManyBadStamps() throws IOException {
    assertThat(Read.refusal(file("time,emg", 400, i -> (i % 5 == 0 ? i / 20.0 : "") + ",1")))
        .contains("line 3", "the time is missing");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "inf",
        "-Infinity",
        "−∞",
        "#DIV/0!",
        "#VALUE!",
        "#¡VALOR!",
        "#NV",
        "-1.#IND00",
        "-nan(ind)",
        "ovf"
      })
  void takesWhatIsNoFiniteNumberForAMissingValue(String cell) throws IOException {
    Read read =
        Read.of(file("time,a,b", 100, i -> i / 20.0 + "," + (i % 50 == 1 ? cell : "0.5") + ",1"));
    assertThat(read.values("a")).hasSize(100).filteredOn(value -> value.isNaN()).hasSize(2);
  }

  /** From some row on, so many in every so many are held up, and stamped as they are delivered. */
  @ParameterizedTest
  @CsvSource({
    "200,37,8,0",
    "100,500,30,300",
    "400,11,2,0",
    "100,25,24,0",
    "100,1000,300,500",
    "50,50,49,0",
    "100,100,99,0"
  })
  void spreadsRowsThatWereDeliveredTogether(int rateHz, int every, int held, int from)
      throws IOException {
    Random random = new Random(1);
    long period = 1_000_000 / rateHz;
    long[] stamps = new long[30 * rateHz];
    for (int i = 0; i < stamps.length; i++) {
      long due = period * (i < from || i % every >= held ? i : i - i % every + held);
      stamps[i] =
          Math.max(
              i == 0 ? 0 : stamps[i - 1] + 3 + random.nextInt(100), due + random.nextInt(1000));
    }
    Read read = Read.of(file("time_us,emg", stamps.length, i -> stamps[i] + "," + i));
    assertThat(read.rates())
        .allSatisfy(rate -> assertThat(rate).isCloseTo(rateHz, within(0.02 * rateHz)));
    List<Long> times = read.times();
    assertThat(times).hasSize(stamps.length);
    for (int i = 0; i < stamps.length - every; i++) {
      assertThat(times.get(i)).as("row %d", i).isCloseTo(period * i, within(50_000L));
    }
  }

  /**
   * Alignment takes a packet that lasts a hundred times its step for one stamped in milliseconds.
   */
  @Test
  void startsNoPacketTooSoonAfterTheLast() throws IOException {
    Path file =
        file(
            "time_us,emg",
            4000,
            i ->
                2000L * (i - i / 1500)
                    + (i % 1500 == 0 && i > 0 ? 3 : 0)
                    - (i > 3200 ? 1500 : 0)
                    + ","
                    + i);
    List<Packet> packets = Read.of(file).packets();
    assertThat(packets.stream().mapToInt(Packet::rows).sum()).isEqualTo(4000);
    for (int i = 1; i < packets.size(); i++) {
      Packet packet = packets.get(i);
      assertThat(100 * (packet.timeMicros() - packets.get(i - 1).timeMicros()))
          .isGreaterThan(packet.timeOf(packet.rows()) - packet.timeMicros());
    }
  }
}
