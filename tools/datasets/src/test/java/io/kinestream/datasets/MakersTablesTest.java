package io.kinestream.datasets;

import static io.kinestream.datasets.ExportText.G;
import static io.kinestream.datasets.ExportText.ROWS;
import static io.kinestream.datasets.ExportText.START;
import static io.kinestream.datasets.ExportText.activPal;
import static io.kinestream.datasets.ExportText.bytes;
import static io.kinestream.datasets.ExportText.date;
import static io.kinestream.datasets.ExportText.days;
import static io.kinestream.datasets.ExportText.e4;
import static io.kinestream.datasets.ExportText.geneactiv;
import static io.kinestream.datasets.ExportText.geneactivHeader;
import static io.kinestream.datasets.ExportText.mhealth;
import static io.kinestream.datasets.ExportText.mhealthPath;
import static io.kinestream.datasets.ExportText.polar;
import static io.kinestream.datasets.ExportText.radar;
import static io.kinestream.datasets.ExportText.rows;
import static io.kinestream.datasets.ExportText.study;
import static io.kinestream.datasets.ExportText.write;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.datasets.reading.FileTrouble;
import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The tables of makers' programs and of study platforms. */
class MakersTablesTest {
  @TempDir Path folder;

  static Stream<Arguments> tables() {
    String toolbox = "time,gFx,gFy,gFz,ax,ay,az,TgF";
    String headerless = "CSV without a header";
    return Stream.of(
        Arguments.of("GENEActiv 1.2 012967", geneactiv()),
        Arguments.of(
            "GENEActiv 1.2 012967",
            geneactiv().replace(',', '\t').replace('.', ',').replace("1,2", "1.2")),
        Arguments.of(headerless, rows(i -> date(i, 0) + "," + G + ",12,0,29.5")),
        Arguments.of("activPAL", activPal("544;448;608")),
        Arguments.of("activPAL", activPal("144;96;176").replace('.', ',')),
        Arguments.of("activPAL", activPal("132;120;140")),
        Arguments.of("activPAL", rows(i -> days(i, 45_797) + ",144,96,176")),
        Arguments.of("Empatica E4", e4()),
        Arguments.of("Empatica E4", e4().replace("1747728000.000000", "2025-05-20 08:00:00")),
        Arguments.of(headerless, rows(i -> date(i, 0) + "," + G + ",20.5,-3,0")),
        Arguments.of(headerless, rows(i -> date(i, 0) + ",64,-128,192")),
        Arguments.of(headerless, rows(i -> days(i, 45_797) + ",64,-128,192")),
        Arguments.of(headerless, rows(i -> days(i, 739_757) + "," + G + ",20.5,-3,0")),
        Arguments.of(
            "Axivity CSV",
            Read.table(
                "Time,Accel-X (g), Accel-Y (g), Accel-Z (g)", ROWS, i -> date(i, 0) + "," + G)),
        Arguments.of(
            "Physics Toolbox export",
            Read.table(toolbox, ROWS, i -> date(i, 0) + "0," + G + ",1,2,3,0.9")),
        Arguments.of(
            "Physics Toolbox export",
            Read.table(
                "\ntime;gFx;gFy;gFz;Gain;",
                ROWS,
                i -> date(i, 0).replace('.', ':') + ";0,25;−0,5;0,75;−∞;")),
        Arguments.of(
            "Polar Sensor Logger export", polar("g", 801_043_200_000_000_000L, "0,25;-0,5;0,75")),
        Arguments.of("Polar Sensor Logger export", polar("g", 0, "0.25;-0.5;0.75")),
        Arguments.of("RADAR-base", radar("u1", 0)),
        Arguments.of("mHealth", mhealth(0, 0)),
        Arguments.of("CSV", Read.table(",acc_x,acc_y,acc_z", ROWS, i -> date(i, 0) + "," + G)));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("tables")
  void readsATableWithNoOption(String device, String text) throws IOException {
    Read read = Read.of(write(folder.resolve("p01.csv"), text), study());
    assertSamples(read, ROWS);
    assertThat(read.dataset().deviceOf(read.dataset().recordings().get(0))).isEqualTo(device);
    assertThat(read.dataset().troubles()).isEmpty();
  }

  private static void assertSamples(Read read, int rows) {
    assertThat(read.values("acc_x")).hasSize(rows).containsOnly(0.25f);
    assertThat(read.values("acc_y")).containsOnly(-0.5f);
    assertThat(read.values("acc_z")).containsOnly(0.75f);
    assertThat(read.rates()).containsExactly(20.0);
    assertThat(read.times().get(0)).isCloseTo(START, within(20L));
  }

  private static List<String> troubles(Read read, FileTrouble.Kind kind) {
    return read.dataset().troubles().stream()
        .filter(each -> each.kind() == kind)
        .map(FileTrouble::file)
        .toList();
  }

  @Test
  void takesPolarsFilesAsOneRecordingWithAMagnetometerInGauss() throws IOException {
    String name = "Polar_H10_1D61CD3D_20250520_080000";
    long reset = 599_616_000_000_000_000L;
    write(folder.resolve(name + "_ACC.txt"), polar("mg", reset, "250;-500;750"));
    write(folder.resolve(name + "_MAGN.txt"), polar("G", reset, "0.1;0.2;0.3"));
    write(
        folder.resolve(name + "_HR.txt"),
        Read.table("Phone timestamp;HR [bpm]", 9, i -> date(20 * i, 0) + ";70"));
    Read read = Read.of(folder, new ReadOptions().timeZone("Europe/Helsinki"));
    assertThat(read.streams()).containsExactly(new StreamId(name, name));
    assertThat(read.times()).hasSize(2 * ROWS).startsWith(START - 3 * 3_600_000_000L);
    assertThat(List.of("acc_x", "mag_x").stream().map(read.dataset()::unitOf))
        .containsExactly("mg", "gauss");
    assertThat(read.dataset().deviceOf(read.dataset().recordings().get(0)))
        .isEqualTo("Polar H10 1D61CD3D");
    assertThat(read.notices()).containsExactly("No recording was read from " + name + "_HR.txt.");
  }

  @Test
  void followsThePhoneWhenASensorsClockIsReset() throws IOException {
    String text =
        Read.table(
            "Phone timestamp;sensor timestamp [ns];X [g];Y [g];Z [g]",
            ROWS,
            i ->
                date(i, 0)
                    + ";"
                    + (599_616_000_000_000_000L + 50_000_000L * (i < 200 ? i + 9000 : i))
                    + ";0;0;1");
    assertThat(Read.of(write(folder.resolve("a.txt"), text)).times())
        .hasSize(ROWS)
        .endsWith(START + 50_000L * (ROWS - 1));
  }

  @Test
  void keepsPhysicsToolboxsSensorsApartAndItsNamesForAModelThatHasThem() throws IOException {
    Path file =
        write(
            folder.resolve("a.csv"),
            Read.table(
                "time,gFx,gFy,gFz,ax,ay,az",
                ROWS,
                i -> date(i, 0).substring(11).replace('.', ':') + "," + G + ",1,2,3"));
    Read read = Read.of(file);
    assertThat(read.values("linear_acc_y")).containsOnly(2f);
    assertThat(read.times()).startsWith(8 * 3_600_000_000L, 8 * 3_600_000_000L + 50_000);
    assertThat(Read.of(file, new ReadOptions().modelChannels(List.of("gFx"))).values("gFx"))
        .containsOnly(0.25f);
  }

  @Test
  void readsOmGuisDaysSinceTheStart() throws IOException {
    String text = rows(i -> String.format(Locale.ROOT, "%.12f,%s", i / 20.0 / 86_400, G));
    assertThat(Read.of(write(folder.resolve("a.csv"), text)).times()).startsWith(0L, 50_000L);
  }

  @Test
  void takesSixAxesWithoutGravityOnlyIfTheyAreInAnAx6sSteps() throws IOException {
    String text = rows(i -> date(i, 0) + ",0.007324,0.071289,0.008789,0.274658,-0.50354,15.769958");
    assertThat(Read.of(write(folder.resolve("a.csv"), text)).values("acc_y"))
        .containsOnly(0.071289f);
    assertThat(Read.refusal(write(folder.resolve("a.csv"), text.replace("0.071289", "0.0713"))))
        .contains("no row names the columns");
  }

  @Test
  void refusesGeneactivsEpochs() throws IOException {
    String epochs =
        geneactivHeader() + rows(i -> date(1200 * i, 0) + "," + G + ",12,0,29.5,3,0.1,0.1,0.1,20");
    assertThat(Read.refusal(write(folder.resolve("a.csv"), epochs)))
        .contains("a.csv", "each epoch");
  }

  @Test
  void repeatsTheSamplesThatActivPalsCompressionLeftOut() throws IOException {
    IntUnaryOperator index = row -> row < 10 ? row : row + 1000;
    String rows =
        Read.table(
            "Time;Sample index;X;Y;Z",
            20,
            row ->
                days(index.applyAsInt(row), 45_797)
                    + ";"
                    + index.applyAsInt(row)
                    + ";"
                    + (128 + row)
                    + ";128;192");
    List<Float> held = Read.of(write(folder.resolve("a-AccelData.csv"), rows)).values("acc_x");
    assertThat(held).hasSize(1020);
    assertThat(held.subList(9, 1010)).containsOnly(9 / 64f);
    Read holed = Read.of(write(folder.resolve("a-AccelDataUncompressed.csv"), rows));
    assertThat(holed.times()).hasSize(20).endsWith(START + 1019 * 50_000L);
  }

  @Test
  void namesE4sPeopleAfterTheirFoldersAndZips() throws IOException {
    String temperature = "1747728000.000000\n4.000000\n31.5\n31.5\n";
    write(folder.resolve("S01/ACC.csv"), e4());
    write(folder.resolve("S01/IBI.csv"), "1747728000.000000, IBI\n1.2,0.8\n2.0,0.8\n");
    write(folder.resolve("S01/tags.csv"), "");
    write(
        folder.resolve("1747728000_A02DF6.zip"),
        DeviceBytes.zip(
            List.of(Map.entry("ACC.csv", bytes(e4())), Map.entry("TEMP.csv", bytes(temperature)))));
    Read read = Read.of(folder, study());
    assertSamples(read, 2 * ROWS);
    assertThat(read.streams())
        .extracting(StreamId::subject)
        .containsExactly("1747728000_A02DF6", "S01");
    assertThat(read.dataset().deviceOf(read.dataset().recordings().get(0)))
        .isEqualTo("Empatica E4 A02DF6");
    assertThat(troubles(read, FileTrouble.Kind.PASSED_OVER))
        .containsExactly("1747728000_A02DF6/TEMP.csv", "S01/IBI.csv", "S01/tags.csv");
  }

  @Test
  void joinsMHealthsHoursByTheOffsetsInTheirNames() throws IOException {
    for (String subject : List.of("01", "02")) {
      // The second hour's clock is an hour back, so its name sorts first.
      write(folder.resolve(mhealthPath(subject, "AccelerationCalibrated", 10, 2)), mhealth(0, 2));
      write(
          folder.resolve(mhealthPath(subject, "AccelerationCalibrated", 10, 1)),
          mhealth(72_000, 1));
      write(folder.resolve(mhealthPath(subject, "Gyroscope", 10, 2)), mhealth(0, 2));
      write(folder.resolve(mhealthPath(subject, "Battery", 10, 2)), "HEADER_TIME_STAMP,V\n");
    }
    Read read = Read.of(folder, study().subjects(List.of("02")));
    assertThat(read.streams()).containsExactly(new StreamId("02", "GT9X-TAS1"));
    assertSamples(read, 2 * ROWS);
    assertThat(read.values("gyro_x")).hasSize(ROWS);
    assertThat(read.packets())
        .extracting(Packet::timeMicros)
        .isSorted()
        .contains(START + 3_600_000_000L);
    assertThat(read.dataset().zoneOf(read.dataset().recordings().get(0)))
        .contains(ZoneOffset.ofHours(2));
    assertThat(troubles(read, FileTrouble.Kind.PASSED_OVER)).hasSize(2);
  }

  @Test
  void joinsRadarsHoursAndTopicsAndOutlivesABadHour() throws IOException {
    for (String user : List.of("u1", "u2")) {
      Path topics = folder.resolve("demo/" + user);
      write(topics.resolve("android_phone_acceleration/20250520_0800.csv.gz"), radar(user, 0));
      write(
          topics.resolve("android_phone_acceleration/20250520_0900.csv.gz"),
          radar(user, 72_000).replaceFirst(",0.75\n", ",oops\n"));
      write(
          topics.resolve("android_phone_acceleration/20250520_1000.csv.gz"), radar(user, 144_000));
      write(topics.resolve("android_phone_gyroscope/20250520_0800.csv.gz"), radar(user, 0));
      write(
          topics.resolve("android_phone_battery_level/20250520_0800.csv.gz"),
          "key.userId,value.time\n");
    }
    Read read = Read.of(folder, study());
    assertThat(read.streams())
        .containsExactly(
            new StreamId("u1", "android_phone-s1"), new StreamId("u2", "android_phone-s1"));
    assertSamples(read, 4 * ROWS);
    assertThat(read.dataset().unitOf("gyro_x")).isEqualTo("rad/s");
    assertThat(troubles(read, FileTrouble.Kind.UNREAD))
        .hasSize(2)
        .allMatch(file -> file.endsWith("0900.csv.gz"));
    assertThat(Read.refusal(folder)).contains("0900.csv.gz, line 2", "oops");
  }

  private Path parquet(String name, String place) throws IOException {
    try (InputStream in =
        requireNonNull(getClass().getResourceAsStream("/parquet/" + name + ".parquet"))) {
      return write(folder.resolve(place), in.readAllBytes());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"pandas-index", "pyarrow-v2-gzip", "polars-zstd", "int96-lz4"})
  void readsOtherProgramsParquet(String name) throws IOException {
    Read read = Read.of(parquet(name, "p01.parquet"), study());
    assertSamples(read, ROWS);
    assertThat(read.channels()).containsExactly("acc_x", "acc_y", "acc_z");
    assertThat(read.times()).endsWith(START + 50_000L * (ROWS - 1));
  }

  @Test
  void readsParquetsLocalTimesInTheZoneAndItsInstantsAsTheyAre() throws IOException {
    ReadOptions tokyo = new ReadOptions().timeZone("Asia/Tokyo");
    assertThat(Read.of(parquet("pandas-index", "a.parquet"), tokyo).times())
        .startsWith(START - 9 * 3_600_000_000L);
    assertThat(Read.of(parquet("polars-zstd", "b.parquet"), tokyo).times()).startsWith(START);
  }

  @Test
  void namesTheSubjectsOfParquetsPartsAfterTheirFolders() throws IOException {
    for (String place :
        List.of(
            "a.parquet/day=1/part-00000-1f.snappy.parquet",
            "a.parquet/day=2/part-00000-1f.snappy.parquet",
            "all/id=b/part-0.parquet",
            "all/site=x/subject=c/part-0.parquet",
            "data_1.parquet")) {
      parquet("int96-lz4", place);
    }
    write(folder.resolve("a.parquet/_SUCCESS"), "");
    Read read = Read.of(folder);
    assertThat(read.streams())
        .extracting(StreamId::subject)
        .containsExactly("a", "a", "b", "c", "data_1");
    assertThat(read.notices()).isEmpty();
  }
}
