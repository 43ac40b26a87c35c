package io.kinestream.datasets;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.models.StreamId;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each kind of fault that loggers make gives the clean file's samples, and a note. */
class LoggerFaultsTest {
  private static final int ROWS = 1500;
  private static final long START = 1_747_728_000_000_000L;
  private static final String HEADER = "time,acc_x,acc_y,acc_z";

  @TempDir Path folder;

  private static String seconds(int row) {
    return BigDecimal.valueOf(START + 20_000L * row, 6).setScale(2).toPlainString();
  }

  private static String values(int row) {
    return "," + BigDecimal.valueOf(9000 + row, 4) + ",0.25,-0.125";
  }

  private static String stamped(IntFunction<String> stamp) {
    return Read.table(HEADER, ROWS, i -> stamp.apply(i) + values(i));
  }

  private static String dated(String pattern, String zone) {
    DateTimeFormatter format =
        DateTimeFormatter.ofPattern(pattern, Locale.US).withZone(ZoneId.of(zone));
    return stamped(i -> format.format(Instant.ofEpochMilli(START / 1000 + 20L * i)));
  }

  /** The rows from each even bound up to the next. */
  private static String blocks(int... bounds) {
    int[] rows =
        IntStream.range(0, bounds.length / 2)
            .flatMap(i -> IntStream.range(bounds[2 * i], bounds[2 * i + 1]))
            .toArray();
    return Read.table(HEADER, rows.length, i -> seconds(rows[i]) + values(rows[i]));
  }

  private static String wild(int row, String stamp) {
    return stamped(i -> i == row ? stamp : seconds(i));
  }

  private Read read(String text) throws IOException {
    return Read.of(
        Read.write(folder.resolve("a.csv"), text),
        new ReadOptions().modelChannels(List.of("acc_x", "acc_y", "acc_z")));
  }

  private String refusal(String text) throws IOException {
    return Read.refusal(Read.write(folder.resolve("a.csv"), text));
  }

  static Stream<Arguments> faults() {
    String clean = blocks(0, ROWS);
    String bare = clean.substring(HEADER.length() + 1);
    return Stream.of(
        Arguments.of("norm is near 1", clean.replace("acc_", "")),
        Arguments.of("50 Hz", stamped(i -> seconds(i / 4 * 4))),
        Arguments.of("50 Hz", stamped(i -> "" + (START / 1_000_000 + i / 50))),
        Arguments.of("50 Hz", dated("yyyy-MM-dd HH:mm:ss.S", "UTC")),
        Arguments.of("line 302: the row repeats", blocks(0, 300, 200, ROWS)),
        Arguments.of("repeats", blocks(0, 60, 0, ROWS)),
        Arguments.of("repeats", blocks(0, ROWS, 0, ROWS)),
        Arguments.of("repeats", Read.table(HEADER, 2 * ROWS, i -> seconds(i / 2) + values(i / 2))),
        Arguments.of("put in its place", blocks(0, 200, 700, 1000, 200, 700, 1000, ROWS)),
        Arguments.of("put in its place", blocks(500, ROWS, 0, 500)),
        Arguments.of("put in its place", blocks(0, 9, 10, 900, 9, 10, 900, ROWS)),
        Arguments.of("line 702: the time is far", wild(700, "0")),
        Arguments.of("far", wild(30, seconds(400))),
        Arguments.of("far", wild(700, "4294967295")),
        Arguments.of("line 2: the time is far", wild(0, "0")),
        Arguments.of("line 3: the time is far", wild(1, "0")),
        Arguments.of("far", wild(ROWS - 1, "0")),
        Arguments.of("dd/MM/yyyy", dated("dd.MM.yyyy HH:mm:ss.SSS", "UTC")),
        Arguments.of("MM/dd/yyyy", dated("M/d/yy h:mm:ss.SSS a z", "America/New_York")),
        Arguments.of(
            "dd/MM/yyyy", dated("dd/MM/yyyy,HH:mm:ss:SSS", "UTC").replace("time", "date,time")),
        Arguments.of("spreadsheet", stamped(i -> "" + (45_797 + 1 / 3.0 + i / 50.0 / 86_400))),
        Arguments.of("no header", bare),
        Arguments.of("no header", "My walk\n" + bare.replace(',', '\t')),
        Arguments.of(
            "date, time, x",
            dated("yyyy-MM-dd HH:mm:ss.SSS", "UTC")
                .substring(HEADER.length() + 1)
                .replace(' ', ',')),
        Arguments.of("subject, label, time", bare.replaceAll("(?m)^.+$", "33,Jogging,$0;")),
        Arguments.of("\";\"", HEADER + "\n" + bare.replace("\n", ";\n")),
        Arguments.of("\";\"", clean.replace(',', ' ').replace("\n", " ;\r\n")),
        Arguments.of("\"#\"", clean.replace(',', ';').replace("\n", "#\n")),
        Arguments.of(
            "line 1502: the row is cut short",
            clean + seconds(ROWS) + "\n" + seconds(ROWS + 1) + ",0.9\n"),
        Arguments.of("cut short", clean.replace(seconds(700), "17477\n" + seconds(700))),
        Arguments.of("no values", clean + Read.table("", 200, i -> seconds(ROWS + i) + ",,,")),
        Arguments.of("no values", Read.table(HEADER, 200, i -> seconds(i - 200) + ",,,") + bare));
  }

  private static void assertClean(Read read) {
    assertThat(read.rates()).containsExactly(50.0);
    assertThat(read.packets()).hasSize(ROWS / 25);
    List<Long> times = read.times();
    assertThat(
            IntStream.range(0, ROWS)
                .mapToLong(i -> Math.abs(times.get(i) - START - 20_000L * i))
                .max()
                .orElseThrow())
        .isLessThanOrEqualTo(1);
    assertThat(read.values("acc_x"))
        .isEqualTo(IntStream.range(0, ROWS).mapToObj(i -> (float) ((9000 + i) / 1e4)).toList());
    assertThat(read.values("acc_z")).containsOnly(-0.125f);
  }

  @ParameterizedTest(name = "{index} {0}")
  @MethodSource("faults")
  void mendsAFaultAndSaysSo(String note, String text) throws IOException {
    Read read = read(text);
    assertClean(read);
    assertThat(String.join("\n", read.notices())).contains(note);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "dd-MMM-yyyy HH:mm:ss.SSS | UTC",
        "'\"'MMMM d, yyyy h:mm:ss.SSS a'\"' | UTC",
        "EEE MMM dd HH:mm:ss.SSS z yyyy | Europe/Berlin",
        "EEE MMM dd yyyy HH:mm:ss.SSS 'GMT'Z (zzzz) | Asia/Kolkata",
        "yyyy-MM-dd'T'HH:mm:ss.SSSXXX'['VV']' | Europe/London",
        "yyyy-MM-dd HH:mm:ss.SSS VV | Asia/Tokyo",
        "yyyy-MM-dd HH:mm:ss.SSS O | Europe/Berlin",
        "yyyy-MM-dd HH:mm:ss.SSS Z z | America/Chicago",
        "yyyyMMdd'T'HHmmss.SSSX | UTC",
        "yyyyMMddHHmmssSSS | UTC",
        "HH:mm:ss.SSS dd/MM/yyyy | UTC"
      })
  void readsDatesAsToolsWriteThem(String pattern, String zone) throws IOException {
    assertClean(read(dated(pattern, zone)));
  }

  @Test
  void asksAboutADateOrZoneWithTwoReadings() throws IOException {
    assertThat(refusal(dated("'05/06/2025' HH:mm:ss.SSS", "UTC")))
        .contains("line 2", "dd/MM/yyyy or MM/dd/yyyy", "--time-format");
    assertThat(refusal(dated("yyyy-MM-dd HH:mm:ss.SSS 'IST'", "UTC")))
        .contains("\"IST\"", "--data-zone");
    Read overnight =
        read(
            Read.table(
                HEADER,
                100,
                i ->
                    (i < 50 ? "05/06/2025 23:59:59." : "05/07/2025 00:00:00.")
                        + "%02d".formatted(i % 50 * 2)
                        + values(i)));
    assertThat(overnight.times())
        .startsWith(Instant.parse("2025-05-06T23:59:59Z").toEpochMilli() * 1000);
  }

  @Test
  void followsWholeSecondsFromMidSecondThroughDriftAndAHole() throws IOException {
    IntFunction<Long> truth =
        i ->
            START
                + 400_000
                + Math.round(i * 1e6 / (i < 2000 ? 50 : 50.4))
                + (i < 2000 ? 0 : 317_460)
                + (i >= 6000 ? 30_500_000 : 0);
    List<Long> times =
        read(Read.table(HEADER, 8000, i -> truth.apply(i) / 1_000_000 + values(i))).times();
    assertThat(times).hasSize(8000).isSorted().startsWith(START + 400_000);
    assertThat(
            IntStream.range(0, 8000)
                .mapToLong(i -> Math.abs(times.get(i) - truth.apply(i)))
                .max()
                .orElseThrow())
        .isLessThan(70_000);
  }

  @Test
  void refusesRowsThatCouldBeOfSeveralPeople() throws IOException {
    assertThat(
            refusal(
                Read.table(
                    "who," + HEADER,
                    ROWS,
                    i -> (i % 2 == 0 ? "ann," : "bob,") + seconds(i / 2) + values(i))))
        .contains("--subject-column");
    assertThat(refusal(stamped(i -> seconds(i % 1000)))).contains("line 1002", "--session-column");
  }

  @Test
  void keepsABriefRunOfEmptyRowsAsMissingValues() throws IOException {
    Read read =
        read(
            Read.table(
                HEADER,
                ROWS,
                i -> seconds(i) + (i / 5 == 100 || i / 100 == 9 ? ",,," : values(i))));
    assertThat(read.values("acc_x"))
        .hasSize(ROWS - 100)
        .filteredOn(value -> value.isNaN())
        .hasSize(5);
  }

  @Test
  void takesLabelsFromFoldersAndKeepsEachPersonOne() throws IOException {
    for (String name : List.of("running/anna", "walking/anna", "walking/bo")) {
      Read.write(folder.resolve(name + ".csv"), blocks(0, 100));
    }
    Read read = Read.of(folder, new ReadOptions().labelPattern("([^/]+)/[^/]+$"));
    assertThat(read.streams()).extracting(StreamId::subject).containsExactly("anna", "anna", "bo");
    assertThat(read.labels())
        .extracting(track -> track.at(START))
        .containsExactly("running", "walking", "walking");
    assertThat(Read.refusal(folder, new ReadOptions().labelPattern("cycling")))
        .contains("--label-pattern", "running/anna.csv");
  }

  @Test
  void takesLabelsFromSensorLoggersAnnotations() throws IOException {
    Read.write(
        folder.resolve("Accelerometer.csv"),
        Read.table(
            "time,seconds_elapsed,z,y,x",
            100,
            i -> 1000 * (START + 20_000L * i) + "," + i / 50.0 + values(i)));
    Read.write(folder.resolve("Annotation.csv"), "");
    assertThat(Read.of(folder).marks()).isEmpty();
    Read.write(
        folder.resolve("Annotation.csv"),
        "time,seconds_elapsed,text,millisecond_press_duration\n1747728000500000000,0.5,\"up, fast\",90\n1747728001000000000,1,sit,80\n");
    Read read = Read.of(folder);
    assertThat(read.marks())
        .containsExactly((START + 500_000) + " up, fast", (START + 1_000_000) + " sit");
    assertThat(read.notices()).isEmpty();
  }
}
