package io.kinestream.datasets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.datasets.reading.FileTrouble;
import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Devices' files and workbooks, whole and damaged. */
class DeviceFilesTest {
  /** The three samples of ActiGraph's worked example. */
  private static final byte[] PACKED = HexFormat.of().parseHex("006008EBD007009EBF007008EBF0");

  /** ACCEL_SCALE of 256, as in ActiGraph's example of a parameters record. */
  private static final byte[] SCALE =
      DeviceBytes.record(0x15, 0, HexFormat.of().parseHex("0000370000004009"));

  @TempDir Path folder;

  private Path file(String name, byte[] bytes) throws IOException {
    return Files.write(folder.resolve(name), bytes);
  }

  private static byte[] log() {
    return DeviceBytes.join(
        SCALE,
        DeviceBytes.second(0, 256, 0, 0),
        new byte[5],
        DeviceBytes.record(3, 1, (byte) 8),
        DeviceBytes.record(3, 4, (byte) 9),
        DeviceBytes.second(4, 128, 0, 0),
        DeviceBytes.second(5, 64, 0, 0),
        DeviceBytes.second(9, 32, 0, 0));
  }

  @Test
  void spreadsSamplesAtTheTrueRateAndKeepsTheFirstOffset() throws IOException {
    Read read =
        Read.of(file("p1.cwa", DeviceBytes.cwa(48)), new ReadOptions().timeZone("Europe/Berlin"));
    long start = Instant.parse("2025-03-30T00:59:50Z").toEpochMilli() * 1000;
    List<Long> times = read.times();
    assertThat(times).hasSize(48 * 120);
    for (int i = 0; i < times.size(); i++) {
      assertThat(times.get(i)).isCloseTo(start + Math.round(i * 1e6 / 97.5), within(200L));
    }
    assertThat(read.values("acc_z")).startsWith(-3f).endsWith(47 / 8f - 3);
    assertThat(read.streams()).containsExactly(new StreamId("p1", "p1"));
  }

  @Test
  void skipsAndCountsDamagedBlocksAndKeepsWhatACutFileHolds() throws IOException {
    byte[] bytes = Arrays.copyOf(DeviceBytes.cwa(10), 1024 + 9 * 512 + 100);
    bytes[1024 + 3 * 512 + 77]++;
    System.arraycopy(bytes, 1024, bytes, 1024 + 6 * 512, 512);
    Read read = Read.of(file("p1.cwa", bytes));
    assertThat(read.values("acc_x").stream().distinct().map(value -> Math.round(8 * (value + 3))))
        .containsExactly(0, 1, 2, 4, 5, 7, 8);
    assertThat(read.rates()).allSatisfy(rate -> assertThat(rate).isCloseTo(97.5, within(0.01)));
    assertThat(String.join("\n", read.notices()))
        .contains("1 of 9 blocks was damaged", "1 of 9 blocks was out of order", "cut short");
  }

  @Test
  void readsPackedSamplesInBothLayouts() throws IOException {
    for (byte[] zip :
        List.of(
            DeviceBytes.gt3x("activity.bin", PACKED, DeviceBytes.INFO),
            DeviceBytes.gt3x("log.bin", DeviceBytes.record(0, 0, PACKED), DeviceBytes.INFO))) {
      Read read = Read.of(file("a.gt3x", zip));
      assertThat(read.values("acc_x")).containsExactly(8 / 341f, 9 / 341f, 8 / 341f);
      assertThat(read.values("acc_y")).containsExactly(6 / 341f, 7 / 341f, 7 / 341f);
      assertThat(read.values("acc_z")).containsExactly(-323 / 341f, -321 / 341f, -321 / 341f);
      assertThat(read.times()).startsWith((DeviceBytes.START + 4 * 3600) * 1_000_000L);
    }
  }

  @Test
  void fillsIdleSleepAndNoOtherHole() throws IOException {
    Path file = file("a.gt3x", DeviceBytes.gt3x("log.bin", log(), DeviceBytes.INFO));
    Read read = Read.of(file, new ReadOptions().deviceZone("UTC"));
    assertThat(read.times()).hasSize(7 * 30).startsWith(DeviceBytes.START * 1_000_000L);
    assertThat(read.values("acc_x").subList(0, 120)).containsOnly(1f);
    assertThat(read.notices()).singleElement().asString().contains("slept for 3 s");
    assertThat(Read.of(file, new ReadOptions().timeZone("UTC")).notices().get(0))
        .contains("-04:00", "--device-zone");
  }

  @Test
  void turnsTheAxesOfOneFirmware() throws IOException {
    String info = DeviceBytes.INFO.replace("NEO", "MOS").replace("3.0.0", "1.6.0");
    Read read =
        Read.of(
            file("a.gt3x", DeviceBytes.gt3x("log.bin", DeviceBytes.second(0, 256, 128, 0), info)));
    assertThat(read.values("acc_x")).containsOnly(0.5f);
    assertThat(read.values("acc_y")).containsOnly(-1f);
  }

  @Test
  void readsOnPastADamagedRecordAndUpToACut() throws IOException {
    byte[] log = log();
    log[log.length - 2 * 189 + 20]++;
    Read damaged = Read.of(file("a.gt3x", DeviceBytes.gt3x("log.bin", log, DeviceBytes.INFO)));
    assertThat(damaged.values("acc_x").stream().distinct()).containsExactly(1f, 0.5f, 0.125f);
    assertThat(damaged.notices().get(0)).contains("1 part was damaged");

    Read cut =
        Read.of(
            file(
                "b.gt3x",
                Arrays.copyOf(
                    DeviceBytes.gt3x("log.bin", log(), DeviceBytes.INFO), log.length - 50)));
    assertThat(cut.values("acc_x").stream().distinct()).containsExactly(1f, 0.5f, 0.25f);
    assertThat(cut.rates()).containsExactly(30.0);
    assertThat(cut.notices().get(0)).contains("cut short");
  }

  @Test
  void skipsADamagedGeneactivPageAndOneWithAWildTime() throws IOException {
    String text =
        DeviceBytes.geneactiv(5)
            .replaceFirst("(?s)(00:00:03:500.*?)F00", "$1G00")
            .replace("01-01 00:00:09", "11-01 00:00:09");
    Read read = Read.of(Read.write(folder.resolve("a.bin"), text));
    assertThat(read.times())
        .hasSize(900)
        .startsWith(Instant.parse("2020-01-01T03:30:00.500Z").toEpochMilli() * 1000);
    assertThat(read.values("acc_y")).containsOnly(-1f);
    assertThat(read.notices()).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "|0.5,0,1",
        "Accelerometer X,Accelerometer Y,Accelerometer Z|\"0,5\",\"0\",\"1\"",
        "Timestamp;Accelerometer X;Accelerometer Y;Accelerometer Z|05.09.2019 18:40:00;0,5;0;1"
      })
  void readsActiLifesExports(String form) throws IOException {
    String[] parts = form.split("\\|", -1);
    Read read =
        Read.of(
            Read.write(
                folder.resolve("a.csv"),
                DeviceBytes.actiLife("00:00:00", Read.table(parts[0], 100, i -> parts[1]))));
    assertThat(read.values("acc_x")).hasSize(100).containsOnly(0.5f);
    assertThat(read.rates()).containsExactly(30.0);
    assertThat(read.times())
        .startsWith(Instant.parse("2019-09-05T18:40:00Z").toEpochMilli() * 1000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ISO dates", "no styles", "ISO dates, no styles", "ISO dates, strict"})
  void readsWorkbooksOfOtherDialects(String dialect) throws IOException {
    List<Long> times =
        LongStream.range(0, 2000).mapToObj(i -> 1_747_728_000_000_000L + 20_000 * i).toList();
    Iterator<Long> next = times.iterator();
    String rows =
        Pattern.compile("s='1'><v>[^<]*")
            .matcher(DeviceBytes.sheet(times.size()))
            .replaceAll(
                cell ->
                    dialect.contains("ISO dates")
                        ? "s='1' t='d'><v>" + Instant.ofEpochMilli(next.next() / 1000)
                        : "><v>" + next.next())
            .replace("Z<", "<")
            .replace("<t>x</t>", "<t>x t='d'</t>");
    byte[] book =
        DeviceBytes.workbook(
            Map.of("S", rows),
            parts -> {
              if (dialect.contains("no styles")) {
                parts.remove("xl/styles.xml");
                parts.replaceAll(
                    (name, xml) -> xml.replaceFirst("<Override PartName='/xl/styles[^>]*>", ""));
              }
              if (dialect.contains("strict")) {
                parts.replaceAll(
                    (name, xml) ->
                        xml.replace(
                            "schemas.openxmlformats.org/officeDocument/2006",
                            "purl.oclc.org/ooxml/officeDocument"));
              }
            });
    Read read = Read.of(file("walk.xlsx", book));
    assertThat(read.times()).isEqualTo(times);
    assertThat(read.values("x t='d'")).startsWith(0f, 1f).endsWith(1999f);
  }

  @Test
  void refusesCountsByName() throws IOException {
    assertThat(
            Read.refusal(
                Read.write(folder.resolve("a.csv"), DeviceBytes.actiLife("00:01:00", "12,0,7\n"))))
        .contains("a.csv", "counts");
    assertThat(Read.refusal(file("a.agd", new byte[9]))).contains("a.agd", "counts");
    assertThat(
            Read.refusal(
                file(
                    "a.gt3x",
                    DeviceBytes.gt3x(
                        "log.bin", DeviceBytes.record(9, 0, new byte[6]), DeviceBytes.INFO))))
        .contains("a.gt3x", "counts");
  }

  @Test
  void listsAnUnreadableFileIfAsked() throws IOException {
    file("good.cwa", DeviceBytes.cwa(3));
    file("bad.cwa", new byte[2000]);
    assertThat(Read.refusal(folder)).contains("bad.cwa", "no sound block");
    ReadOptions options = new ReadOptions();
    options.skipUnreadable = true;
    Read read = Read.of(folder, options);
    assertThat(read.streams()).containsExactly(new StreamId("good", "good"));
    assertThat(read.dataset().troubles())
        .extracting(FileTrouble::file, FileTrouble::subject, FileTrouble::kind)
        .containsExactly(tuple("bad.cwa", "bad", FileTrouble.Kind.UNREAD));
  }

  @Test
  void readsAWorkbooksDatesFormulasAndSheets() throws IOException {
    Read read =
        Read.of(
            file(
                "walk.xlsx",
                DeviceBytes.workbook(Map.of("Notes", "", "Sheet2", DeviceBytes.sheet(200)))));
    assertThat(read.streams()).containsExactly(new StreamId("walk", "walk"));
    assertThat(read.times())
        .isEqualTo(
            LongStream.range(0, 200).mapToObj(i -> 1_747_728_000_000_000L + 20_000 * i).toList());
    assertThat(read.values("x")).startsWith(0f, 1f);
    assertThat(read.values("y")).containsOnly(Float.NaN);
    assertThat(read.values("z")).containsOnly(0.25f);

    Path sensors =
        file(
            "run.xlsx",
            DeviceBytes.workbook(
                Map.of("Accelerometer", DeviceBytes.sheet(9), "Gyroscope", DeviceBytes.sheet(9))));
    assertThat(Read.of(sensors).streams()).containsExactly(new StreamId("run", "run"));
    assertThat(Read.of(sensors).channels()).contains("acc_x", "gyro_z");
    Path bad =
        file(
            "bad.xlsx",
            DeviceBytes.workbook(
                Map.of(
                    "S",
                    DeviceBytes.sheet(9)
                        .replace("<c r='B7'><v>4<", "<c r='B7' t='str'><v>oops<"))));
    assertThat(Read.refusal(bad)).contains("sheet \"S\", line 7", "oops");
  }

  @ParameterizedTest
  @ValueSource(strings = {"cwa", "gt3x", "log", "bin", "csv", "xlsx"})
  void givesOrderedFiniteSamplesOrAMessageWhateverTheDamage(String kind) throws IOException {
    byte[] whole =
        switch (kind) {
          case "cwa" -> DeviceBytes.cwa(6);
          case "gt3x" -> DeviceBytes.gt3x("log.bin", log(), DeviceBytes.INFO);
          case "log" -> log();
          case "bin" -> DeviceBytes.geneactiv(2).getBytes(StandardCharsets.UTF_8);
          case "csv" ->
              DeviceBytes.actiLife("00:00:00", "0.5,0,1\n".repeat(40))
                  .getBytes(StandardCharsets.UTF_8);
          default -> DeviceBytes.workbook(Map.of("S", DeviceBytes.sheet(9)));
        };
    Random random = new Random(17);
    int read = 0;
    int refused = 0;
    for (int trial = 0; trial < 120; trial++) {
      byte[] bytes =
          Arrays.copyOf(whole, trial % 4 == 0 ? 1 + random.nextInt(whole.length) : whole.length);
      for (int left = random.nextInt(4); left > 0; left--) {
        bytes[random.nextInt(trial % 3 == 0 ? Math.min(300, bytes.length) : bytes.length)] =
            (byte) random.nextInt();
      }
      Path file =
          kind.equals("log")
              ? file("a.gt3x", DeviceBytes.gt3x("log.bin", bytes, DeviceBytes.INFO))
              : file("a." + kind, bytes);
      try {
        Read result = Read.of(file);
        assertThat(result.packets().stream().map(Packet::timeMicros).toList()).isSorted();
        assertThat(result.values("acc_x")).allMatch(Float::isFinite);
        read++;
      } catch (InputException e) {
        assertThat(e).hasMessageContaining(file.getFileName().toString());
        refused++;
      }
    }
    assertThat(read).isPositive();
    assertThat(refused).isPositive();
  }
}
