package io.kinestream.datasets;

import static io.kinestream.datasets.ExportText.G;
import static io.kinestream.datasets.ExportText.ROWS;
import static io.kinestream.datasets.ExportText.activPal;
import static io.kinestream.datasets.ExportText.bytes;
import static io.kinestream.datasets.ExportText.date;
import static io.kinestream.datasets.ExportText.e4;
import static io.kinestream.datasets.ExportText.geneactiv;
import static io.kinestream.datasets.ExportText.geneactivHeader;
import static io.kinestream.datasets.ExportText.gzip;
import static io.kinestream.datasets.ExportText.mhealth;
import static io.kinestream.datasets.ExportText.mhealthPath;
import static io.kinestream.datasets.ExportText.polar;
import static io.kinestream.datasets.ExportText.radar;
import static io.kinestream.datasets.ExportText.rows;
import static io.kinestream.datasets.ExportText.study;
import static io.kinestream.datasets.ExportText.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.kinestream.datasets.reading.FileTrouble;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every loss of data is listed with its file and its person, and no file goes unmentioned. */
class FileTroublesTest {
  private static final FileTrouble.Kind UNREAD = FileTrouble.Kind.UNREAD;
  private static final FileTrouble.Kind CUT = FileTrouble.Kind.CUT;
  private static final FileTrouble.Kind DAMAGED = FileTrouble.Kind.DAMAGED;
  private static final String PLAIN =
      Read.table("time,acc_x,acc_y,acc_z", ROWS, i -> date(i, 0) + "," + G);

  @TempDir Path folder;

  private static byte[] cut(byte[] bytes, int lost) {
    return Arrays.copyOf(bytes, bytes.length - lost);
  }

  private static byte[] half(byte[] bytes) {
    return cut(bytes, bytes.length / 2);
  }

  private static byte[] zeroed(byte[] bytes, int from, int to) {
    byte[] copy = bytes.clone();
    Arrays.fill(copy, from, to, (byte) 0);
    return copy;
  }

  /** A table with another text in place of its line 200. */
  private static byte[] withLine(String table, UnaryOperator<String> change) {
    String[] lines = table.split("\n", -1);
    lines[199] = change.apply(lines[199]);
    return bytes(String.join("\n", lines));
  }

  private static byte[] gt3x(byte[]... records) throws IOException {
    return DeviceBytes.gt3x("log.bin", DeviceBytes.join(records), DeviceBytes.INFO);
  }

  private static Arguments of(String file, byte[] content, FileTrouble.Kind kind, String words) {
    return Arguments.of(file, kind, words, content);
  }

  static Stream<Arguments> binaries() throws IOException {
    byte[] cwa = DeviceBytes.cwa(145);
    byte[] swapped = cwa.clone();
    System.arraycopy(cwa, 1024, swapped, 1024 + 50 * 512, 512);
    byte[][] log =
        IntStream.range(0, 9)
            .mapToObj(i -> DeviceBytes.second(i, 0, 0, 341))
            .toArray(byte[][]::new);
    String bin = DeviceBytes.geneactiv(9);
    return Stream.of(
        of("p07.cwa", new byte[0], UNREAD, "empty"),
        of("p07.cwa", Arrays.copyOf(cwa, 1024), UNREAD, "no sound block"),
        of("p07.cwa", zeroed(cwa, 0, 1024), DAMAGED, "header is damaged"),
        of("p07.cwa", zeroed(cwa, 1024 + 512, 1024 + 111 * 512), DAMAGED, "110 of 145 blocks"),
        of("p07.cwa", swapped, DAMAGED, "1 of 145 blocks was out of order"),
        of("p07.cwa", cut(cwa, 100), CUT, "cut short"),
        of("p07.cwa.gz", half(gzip(cwa)), CUT, "cut short"),
        of(
            "p07.cwa.gz",
            zeroed(gzip(cwa), gzip(cwa).length - 8, gzip(cwa).length - 4),
            DAMAGED,
            "compression"),
        of("p07.gt3x", new byte[0], UNREAD, "empty"),
        of("p07.gt3x", bytes("no zip"), UNREAD, "neither log.bin"),
        of(
            "p07.gt3x",
            gt3x(log[0], zeroed(log[1], 20, 40), log[2], log[3]),
            DAMAGED,
            "1 part was damaged"),
        of("p07.gt3x", gt3x(log[0], log[1], log[2], log[0], log[3]), DAMAGED, "out of order"),
        of("p07.gt3x", gt3x(log[0], log[1], cut(log[2], 9)), CUT, "cut short"),
        of("p07.gt3x.gz", gzip(gt3x(log[0], log[1], cut(log[2], 9))), CUT, "cut short"),
        of("p07.bin", new byte[0], UNREAD, "empty"),
        of("p07.bin", bytes(bin.substring(40)), UNREAD, "lost its header"),
        of("p07.bin", bytes(bin.replace("x gain:25600", "x gain:")), UNREAD, "x gain"),
        of(
            "p07.bin",
            bytes(bin.replaceFirst("100F", "?00F")),
            DAMAGED,
            "1 of 9 blocks was damaged"),
        of(
            "p07.bin",
            bytes(bin.replace(":12:500", ":00:500")),
            DAMAGED,
            "1 of 9 blocks was out of order"),
        of("p07.bin", cut(bytes(bin), 100), CUT, "cut short"),
        of(
            "p07.bin",
            bytes(bin.replace("Notes:", "Number of Pages:20\r\nNotes:")),
            CUT,
            "9 of 20 blocks"),
        of("p07.bin.gz", cut(gzip(bytes(bin)), 20), CUT, "cut short"),
        of(
            "p07.zip",
            half(DeviceBytes.zip(List.of(Map.entry("ACC.csv", bytes(e4()))))),
            UNREAD,
            "the zip is damaged"),
        of("p07.parquet", new byte[0], UNREAD, "not Parquet"),
        of("p07.parquet", bytes("PAR1 and no more"), UNREAD, "cut short"),
        of("p07.datx", new byte[9], UNREAD, "Export its raw data"),
        of("p07.agd", new byte[9], UNREAD, "counts for each epoch"));
  }

  static Stream<Arguments> tables() throws IOException {
    String actiLife = DeviceBytes.actiLife("00:00:00", rows(i -> "0." + i + ",0,1"));
    String pal = activPal("544;448;608");
    String polar = polar("mg", 0, "250;-500;750");
    String radar = "demo/p07/android_phone_acceleration/20250520_0800.csv.gz";
    String mhealth = mhealthPath("p07", "Accelerometer", 8, 0);
    return Stream.of(
        of("p07.csv", new byte[0], UNREAD, "empty"),
        of("p07.csv", bytes(PLAIN.replace("time", "\0\1")), UNREAD, "not a text file"),
        of("p07.csv.gz", Arrays.copyOf(gzip(bytes(PLAIN)), 20), UNREAD, "cut short"),
        of("p07.csv.gz", half(gzip(bytes(PLAIN))), CUT, "cut short"),
        of("p07.csv", cut(bytes(PLAIN), 12), CUT, "cut short"),
        of("p07.csv", withLine(PLAIN, line -> line.substring(0, 26)), DAMAGED, "1 of 400 rows"),
        of(
            "p07.csv",
            withLine(PLAIN, line -> "Time," + G),
            DAMAGED,
            "line 200: the time is missing"),
        of(
            "p07.csv",
            withLine(PLAIN, line -> date(197, 0) + ",1,1,1"),
            DAMAGED,
            "the time repeats"),
        of("p07.csv", bytes(actiLife.replace("Start Date", "")), UNREAD, "Start Date"),
        of("p07.csv", withLine(actiLife, line -> "#DIV/0!,0,1"), DAMAGED, "1 of 400 rows"),
        of("p07.csv", cut(bytes(actiLife), 4), CUT, "cut short"),
        of("p07.csv.gz", half(gzip(bytes(actiLife))), CUT, "cut short"),
        of("p07.csv", bytes(geneactivHeader()), UNREAD, "no samples"),
        of("p07.csv", cut(bytes(geneactiv()), 12), CUT, "cut short"),
        of(
            "p07.csv",
            withLine(geneactiv(), line -> line.substring(0, 9)),
            DAMAGED,
            "1 of 400 rows"),
        of(
            "p07.csv",
            withLine(pal, line -> line.replace("448", "4e9")),
            DAMAGED,
            "1 of 400 rows was damaged"),
        of(
            "p07.csv",
            withLine(pal, line -> line.replace(";197;", ";7;")),
            DAMAGED,
            "1 of 400 rows was out of order"),
        of("p07.csv", cut(bytes(pal), 6), CUT, "cut short"),
        of("p07/ACC.csv", new byte[0], UNREAD, "empty"),
        of("p07/ACC.csv", bytes(e4().replace("20.000000", "0")), UNREAD, "row of rates"),
        of("p07/ACC.csv", withLine(e4(), line -> "16"), DAMAGED, "1 of 400 rows"),
        of("p07/ACC.csv", cut(bytes(e4()), 5), CUT, "cut short"),
        of("p07_ACC.txt", new byte[0], UNREAD, "empty"),
        of("p07_ACC.txt", bytes(polar.substring(polar.indexOf('\n'))), UNREAD, "no row names"),
        of("p07_ACC.txt", cut(bytes(polar), 9), CUT, "cut short"),
        of(radar, new byte[0], UNREAD, "empty"),
        of(radar, half(gzip(bytes(radar("p07", 0)))), CUT, "cut short"),
        of(mhealth, Arrays.copyOf(gzip(bytes(mhealth(0, 0))), 12), UNREAD, "cut short"),
        of(mhealth, half(gzip(bytes(mhealth(0, 0)))), CUT, "cut short"));
  }

  @ParameterizedTest(name = "{index}: {0} is {1}: {2}")
  @MethodSource({"binaries", "tables"})
  void tiesEachKindOfDamageToItsPerson(
      String file, FileTrouble.Kind kind, String words, byte[] content) throws IOException {
    write(folder.resolve("sound.cwa"), DeviceBytes.cwa(3));
    write(folder.resolve(file), content);
    Read read = Read.of(folder, study());
    read.dataset().recordings().forEach(recording -> recording.read(packet -> {}));
    assertThat(read.dataset().troubles())
        .extracting(FileTrouble::file, FileTrouble::subject, FileTrouble::kind)
        .containsExactly(tuple(file, "p07", kind));
    assertThat(read.dataset().troubles().get(0).sentence())
        .contains(Path.of(file).toString(), words);
    assertThat(read.streams().stream().anyMatch(stream -> stream.subject().equals("p07")))
        .isEqualTo(kind != UNREAD);
    assertThat(read.notices()).noneMatch(note -> note.contains(words));
  }

  @Test
  void takesThePersonFromTheOptionsAndListsOnlyTheChosen() throws IOException {
    write(folder.resolve("p01_week1.csv"), PLAIN);
    write(folder.resolve("p01_week2.cwa"), new byte[0]);
    write(folder.resolve("p02_week1.bin"), new byte[0]);
    assertThat(Read.of(folder, study().subjectPattern("(p\\d+)_")).dataset().troubles())
        .extracting(FileTrouble::subject)
        .containsExactly("p01", "p02");
    assertThat(Read.of(folder, study().subjectName("ann")).dataset().troubles())
        .extracting(FileTrouble::subject)
        .containsExactly("ann", "ann");
    assertThat(
            Read.of(folder, study().subjectPattern("(p\\d+)_").subjects(List.of("1")))
                .dataset()
                .troubles())
        .extracting(FileTrouble::file)
        .containsExactly("p01_week2.cwa");
  }

  @Test
  void passesOverNoFileWithoutAWord() throws IOException {
    write(folder.resolve("p01.csv"), PLAIN);
    for (String name : List.of(".DS_Store", "Thumbs.db", "README.md", "notes.txt", "a/photo.jpg")) {
      write(folder.resolve(name), "Some words.\n");
    }
    assertThat(Read.of(folder).notices())
        .containsExactly("No recording was read from README.md, a/photo.jpg, notes.txt.");
    write(folder.resolve("p01_hr.csv"), Read.table("time,bpm", 9, i -> date(20 * i, 0) + ",70"));
    write(folder.resolve("participants.csv"), "id,age,height,weight\np01,30,170,70\n");
    write(folder.resolve("p01_60sec.agd"), new byte[9]);
    Read study = Read.of(folder, study());
    assertThat(study.notices()).isEmpty();
    assertThat(study.dataset().troubles())
        .allMatch(each -> each.kind() == FileTrouble.Kind.PASSED_OVER && each.subject().isEmpty())
        .extracting(FileTrouble::file)
        .containsExactlyInAnyOrder(
            "README.md",
            "a/photo.jpg",
            "notes.txt",
            "p01_hr.csv",
            "participants.csv",
            "p01_60sec.agd");
  }

  @Test
  void countsTheFilesThatTheLimitOnNotesHides() throws IOException {
    write(folder.resolve("p.csv"), PLAIN);
    for (int file = 10; file < 50; file++) {
      write(folder.resolve(file + ".csv"), "");
    }
    Read read = Read.of(folder);
    assertThat(read.dataset().troubles()).hasSize(40);
    assertThat(read.notices()).last().asString().contains("30.csv", "and 12 more");
  }

  @Test
  void namesTheDeviceAndTakesIdleSleepForNoTrouble() throws IOException {
    byte[] cwa = DeviceBytes.cwa(3);
    ByteBuffer.wrap(cwa)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putChar(5, (char) 39_434)
        .putShort(11, (short) -1);
    write(folder.resolve("a.cwa"), cwa);
    write(
        folder.resolve("b.gt3x.gz"),
        gzip(
            gt3x(
                DeviceBytes.second(0, 0, 0, 341),
                DeviceBytes.record(3, 1, (byte) 8),
                DeviceBytes.second(9, 0, 0, 341))));
    write(folder.resolve("c.bin"), DeviceBytes.geneactiv(2));
    Read read = Read.of(folder, study());
    assertThat(read.dataset().recordings().stream().map(read.dataset()::deviceOf))
        .containsExactly("Axivity AX3 39434", "ActiGraph NEO1", "GENEActiv 1");
    assertThat(read.dataset().troubles()).isEmpty();
    assertThat(read.notices()).singleElement().asString().contains("slept for 8 s");
  }
}
