package io.kinestream.datasets;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.StreamId;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** ActiLife's ways of writing a date, and the counts that newer ActiGraphs leave uncalibrated. */
class ActiGraphTest {
  @TempDir Path folder;

  private Path file(String name, byte[] bytes) throws IOException {
    return Files.write(folder.resolve(name), bytes);
  }

  private Path actiLife(String format, String date, String row) throws IOException {
    return Read.write(
        folder.resolve("a.csv"),
        DeviceBytes.actiLife("00:00:00", (row + "\n").repeat(40))
            .replace("dd.MM.yyyy", format)
            .replace("05.09.2019", date));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          dd-MMM-yy     | 05-Oct-19
          MMM/d/yyyy    | OCT/5/2019
          yy-MMM-dd     | 19-Oct-05
          yyyy.dd.MMM   | 2019.05.Oct
          d MMMM yyyy   | 5 October 2019
          dd-MMM-yy     | 05-Okt-19,,,
          dd-MMM-yy     | 05-paź-19
          dd/MMM/yyyy   | 05/oct./2019
          M/d/yy        | 10/5/19
          yyyy-dd-MM    | 2019-05-10
          yyyy. MM. dd. | 2019. 10. 05.
          d.M.yyyy 'г.' | 5.10.2019 г.
          """)
  void readsActiLifesStartInAnyOrderAndLanguage(String format, String date) throws IOException {
    Read read = Read.of(actiLife(format, date, date.replace(",", "") + " 18:40:00.000,0.5,0,1"));
    assertThat(read.times())
        .hasSize(40)
        .startsWith(Instant.parse("2019-10-05T18:40:00Z").toEpochMilli() * 1000);
    assertThat(read.values("acc_x")).containsOnly(0.5f);
  }

  /** Listopad is November in Polish, and October in Croatian. */
  @ParameterizedTest
  @CsvSource({
    "dd-MMM-yy, 05-lis-19, another month in each language",
    "dd-MMM-yy, 05-Qqq-19, no month's name",
    "dd-MMM-yy, 30-Feb-19, FEBRUARY 30",
    "dd/MM/yyyy, 2019/10/05, out of place"
  })
  void refusesAnActiLifeStartThatIsInDoubt(String format, String date, String cause)
      throws IOException {
    assertThat(Read.refusal(actiLife(format, date, "0.5,0,1"))).contains("a.csv", date, cause);
  }

  /** One device's constants, as ActiGraph's pygt3x tests them. */
  private static final String CALIBRATION =
      """
      {"isCalibrated":false,"calibrationMethod":2,"offsetX_32":37,"offsetY_32":13,"offsetZ_32":46,
       "sensitivityXX_32":24804,"sensitivityYY_32":26621,"sensitivityZZ_32":24304,
       "sensitivityXY_32":-615,"sensitivityXZ_32":-222,"sensitivityYZ_32":-28}""";

  /** The counts 342, 47, 84 and 243, 0, -9 as 12-bit values, 16 times. */
  private static final byte[] COUNTS =
      DeviceBytes.record(0x1b, 0, HexFormat.of().parseHex("15602F0540F3000FF7".repeat(16)));

  private static byte[] watch(byte[] log, int scale, String calibration) throws IOException {
    String info = "Sample Rate: 32\nAcceleration Scale: " + scale + ".0\n";
    return DeviceBytes.zip(
        List.of(
            Map.entry("info.txt", info.getBytes(StandardCharsets.UTF_8)),
            Map.entry("log.bin", log),
            Map.entry(
                calibration.isEmpty() ? "other.json" : "calibration.json",
                calibration.getBytes(StandardCharsets.UTF_8))));
  }

  /** The expected values are ActiGraph's own for these counts. */
  @ParameterizedTest
  @CsvSource({"a.agdc, 27", "a.gt3x, 27", "a.gt3x, 26"})
  void calibratesAnActiGraphsCounts(String name, int record) throws IOException {
    byte[] wide = HexFormat.of().parseHex("56012F005400F3000000F7FF".repeat(16));
    file(name, watch(record == 27 ? COUNTS : DeviceBytes.record(record, 0, wide), 1, CALIBRATION));
    Read read = Read.of(folder);
    assertThat(read.streams()).containsExactly(new StreamId("a", "a"));
    assertThat(read.rates()).containsExactly(32.0);
    assertThat(read.values("acc_x")).hasSize(32).startsWith(1.2344322f, 0.82722867f);
    assertThat(read.values("acc_y")).startsWith(0.15865806f, -0.028298676f);
    assertThat(read.values("acc_z")).startsWith(0.16743602f, -0.21897583f);
  }

  @Test
  void onlyScalesCountsThatTheDeviceCalibrated() throws IOException {
    for (String calibration : List.of("", CALIBRATION.replace("false", "true"))) {
      Read read = Read.of(file("a.agdc", watch(COUNTS, 256, calibration)));
      assertThat(read.packets().get(0).values()).startsWith(342 / 256f, 47 / 256f, 84 / 256f);
    }
  }

  @Test
  void refusesCountsThatItCannotCalibrate() throws IOException {
    byte[] whole = watch(COUNTS, 256, CALIBRATION);
    int cut = new String(whole, StandardCharsets.ISO_8859_1).indexOf("offsetY");
    Map<String, byte[]> causes =
        Map.of(
            "which is missing", watch(COUNTS, 1, ""),
            "cut off", Arrays.copyOf(whole, cut),
            "method 3", watch(COUNTS, 1, CALIBRATION.replace(":2,", ":3,")),
            "no offsetX for 32 Hz", watch(COUNTS, 1, CALIBRATION.replace("_32", "_64")),
            "impossible sensitivityXX_32", watch(COUNTS, 1, CALIBRATION.replace("24804", "0")),
            "not JSON", watch(COUNTS, 1, "{"));
    for (Map.Entry<String, byte[]> cause : causes.entrySet()) {
      assertThat(Read.refusal(file("a.agdc", cause.getValue())))
          .contains("a.agdc", "calibration.json", cause.getKey());
    }
  }
}
