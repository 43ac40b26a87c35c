package io.kinestream.datasets;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.Recording;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Plain CSV as people save it gives the clean file's samples, or a message that says why not. */
class PlainCsvTest {
  private static final int ROWS = 200;
  private static final String HEADER = "subject,time,acc_x,acc_y,label";
  private static final String CLEAN =
      Read.table(
          HEADER,
          ROWS,
          i ->
              "007,"
                  + BigDecimal.valueOf(2L * i, 2)
                  + ","
                  + (i + 0.5)
                  + ","
                  + (-0.25 - i)
                  + ","
                  + (i < 100 ? "Gehen" : "Füße hoch"));

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Read.write(folder.resolve("walk.csv"), text);
  }

  private static void assertClean(Read read) {
    assertThat(read.streams()).containsExactly(new StreamId("007", "walk"));
    assertThat(read.channels()).containsExactlyInAnyOrder("acc_x", "acc_y");
    assertThat(read.rates()).containsExactly(50.0);
    assertThat(read.times())
        .isEqualTo(LongStream.range(0, ROWS).mapToObj(i -> 20_000 * i).toList());
    assertThat(read.values("acc_x"))
        .isEqualTo(IntStream.range(0, ROWS).mapToObj(i -> i + 0.5f).toList());
    assertThat(read.values("acc_y"))
        .isEqualTo(IntStream.range(0, ROWS).mapToObj(i -> -0.25f - i).toList());
    assertThat(read.marks()).containsExactly("0 Gehen", "2000000 Füße hoch");
  }

  static Stream<Arguments> forms() {
    Map<String, String> forms = new LinkedHashMap<>();
    forms.put("clean", CLEAN);
    forms.put("Windows line ends", CLEAN.replace("\n", "\r\n"));
    forms.put("old Mac line ends", CLEAN.replace("\n", "\r"));
    forms.put("no last line end", CLEAN.strip());
    forms.put("tabs", CLEAN.replace(',', '\t'));
    forms.put("bars", CLEAN.replace(',', '|'));
    forms.put("semicolons and decimal commas", CLEAN.replace(',', ';').replace('.', ','));
    forms.put("quoted decimal commas", CLEAN.replaceAll("[^,\n]+", "\"$0\"").replace('.', ','));
    forms.put("spaces after separators", CLEAN.replace(",", ", "));
    forms.put("trailing separators", CLEAN.replace("\n", ",\n"));
    forms.put("blank rows", CLEAN.replace("\n", "\n\n,,,,\n  \n"));
    forms.put(
        "a sep line and a title",
        "sep=,\nWalk, taken on Monday\nSubject:,007,,,\nRows,200\n\n" + CLEAN);
    forms.put("a row of units", CLEAN.replace(HEADER, HEADER + "\n,s,g,g,"));
    forms.put(
        "units in the header",
        CLEAN.replace(HEADER, "Subject,Time [s],acc_x (g),acc_y (g),Activity"));
    forms.put("a row of group names", ",,Sensor,Sensor,\n" + CLEAN);
    forms.put("other case and words", CLEAN.replace(HEADER, "SUBJECT,TIME,Accel X,ACC_Y,LABEL"));
    forms.put(
        "reversed columns", CLEAN.replaceAll("(?m)^(.*),(.*),(.*),(.*),(.*)$", "$5,$4,$3,$2,$1"));
    forms.put(
        "an index and a note",
        CLEAN
            .replaceAll("(?m)^007(.*)$", "1,007$1,\"fine, \"\"so\"\"\nfar\"")
            .replace(HEADER, "," + HEADER + ",note"));
    forms.put("typographic minus", CLEAN.replace('-', '−'));
    forms.put("decomposed accents", Normalizer.normalize(CLEAN, Normalizer.Form.NFD));
    forms.put("a header repeated", CLEAN.replace("007,2.00,", HEADER + "\n007,2.00,"));
    return forms.entrySet().stream().map(form -> Arguments.of(form.getKey(), form.getValue()));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("forms")
  void readsAsTheCleanFile(String form, String text) throws IOException {
    Read read = Read.of(file(text), new ReadOptions().modelChannels(List.of("acc_x", "acc_y")));
    assertClean(read);
    assertThat(read.notices()).as(form).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void followsAByteOrderMark(String encoding) throws IOException {
    assertClean(
        Read.of(
            Files.writeString(
                folder.resolve("walk.csv"), (char) 0xfeff + CLEAN, Charset.forName(encoding))));
  }

  @Test
  void asksForACodePageInsteadOfGuessing() throws IOException {
    Path file =
        Files.writeString(folder.resolve("walk.csv"), CLEAN, Charset.forName("windows-1252"));
    assertThat(Read.refusal(file)).contains("walk.csv, line 102", "--encoding");
    assertClean(Read.of(file, new ReadOptions().encoding("windows-1252")));
  }

  @Test
  void readsGzipAndSaysWhenItIsCutShort() throws IOException {
    Path file = folder.resolve("walk.csv.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write(CLEAN.getBytes(StandardCharsets.UTF_8));
    }
    assertClean(Read.of(folder));
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 900));
    Read cut = Read.of(file);
    assertThat(cut.notices()).singleElement().asString().contains("walk.csv.gz", "cut short");
    assertThat(cut.times()).hasSizeGreaterThan(50);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "007,3.00,oops,1,Gehen | \"oops\" in the column \"acc_x\" is not a number",
        "007,3.00,1e99,1,Gehen | too large",
        "007,1e300,1,1,Gehen | out of range",
        ",3.00,1,1,Gehen | the subject is empty",
        "007,3,00,1,5,1,Gehen | 7 cells",
        "007,3.00,1,1,\"Gehen | never closed"
      })
  void namesTheLineOfABadRow(String row, String cause) throws IOException {
    assertThat(Read.refusal(file(CLEAN.replaceFirst("007,3.00,.*", row))))
        .contains("walk.csv, line 152", cause);
  }

  @Test
  void putsStrayRowsInOrderAndSaysSo() throws IOException {
    Read swapped = Read.of(file(CLEAN.replaceFirst("(007,3.00,.*\n)(.*\n)", "$2$1")));
    assertClean(swapped);
    assertThat(swapped.notices()).singleElement().asString().contains("line 153", "goes back");
    Read doubled = Read.of(file(CLEAN.replaceFirst("007,3.00,.*\n", "$0$0")));
    assertClean(doubled);
    assertThat(doubled.notices()).singleElement().asString().contains("line 153", "repeats");
  }

  @Test
  void leavesOutAnUnfinishedLastRowAndATotal() throws IOException {
    for (String tail : List.of("007,4.00,1", "00", "Total,398,1,1,\n")) {
      Read read = Read.of(file(CLEAN + tail));
      assertClean(read);
      assertThat(read.notices()).singleElement().asString().contains("line 202");
    }
  }

  @Test
  void keepsMissingValuesAndUnlabelledRows() throws IOException {
    Read read = Read.of(file("time,acc_x,label\n0,1,a\n0.1,,\n0.2,NaN\n0.3,n/a,null\n"));
    assertThat(read.values("acc_x")).containsExactly(1f, Float.NaN, Float.NaN, Float.NaN);
    assertThat(read.marks()).containsExactly("0 a", "100000", "300000 null");
    assertThat(read.streams()).containsExactly(new StreamId("walk", "walk"));
  }

  @Test
  void doesNotGuessBetweenFractionsAndThousands() throws IOException {
    Path file = file("time (ms);emg\n0;980\n20;1,020\n");
    assertThat(Read.refusal(file)).contains("line 3", "--decimal-mark");
    assertThat(Read.of(file, new ReadOptions().decimalMark("point")).values("emg"))
        .containsExactly(980f, 1020f);
    assertThat(Read.of(file, new ReadOptions().decimalMark("comma")).values("emg"))
        .containsExactly(980f, 1.02f);
    assertThat(Read.of(file("time;emg\n0,0;980\n0,1;1.020,5\n")).values("emg"))
        .containsExactly(980f, 1020.5f);
  }

  @Test
  void refusesWhatIsNoTable() throws IOException {
    assertThat(Read.refusal(file(""))).contains("is empty");
    assertThat(Read.refusal(file(HEADER))).contains("no rows");
    assertThat(Read.refusal(file(CLEAN.replace(HEADER + "\n", ""))))
        .contains("line 1", "no row names the columns");
    assertThat(Read.refusal(file(CLEAN.replace("acc_y", "acc_x"))))
        .contains("two columns", "acc_x");
    assertThat(Read.refusal(file("time,sensor,x\n0,acc,1\n0.01,gyro,2\n")))
        .contains("several sensors");
    assertThat(Read.refusal(folder.resolve("absent"))).contains("does not exist");
  }

  @Test
  void separatesInterleavedSubjects() throws IOException {
    int subjects = 40;
    Read read =
        Read.of(
            file(
                Read.table(
                    "subject,time,emg",
                    subjects * 150,
                    i ->
                        "p"
                            + i % subjects
                            + ","
                            + i / subjects / 50.0
                            + ","
                            + (i % subjects * 1000 + i / subjects))));
    assertThat(read.streams()).hasSize(subjects).endsWith(new StreamId("p39", "walk"));
    assertThat(read.values("emg"))
        .isEqualTo(
            IntStream.range(0, subjects * 150)
                .mapToObj(i -> (float) (i / 150 * 1000 + i % 150))
                .toList());
  }

  @Test
  void dividesAFileIntoSessions() throws IOException {
    Path file =
        file(
            Read.table(
                "user,trial,time,emg", 400, i -> "a," + i / 200 + "," + i % 200 / 50.0 + ",1"));
    assertThat(Read.refusal(file)).contains("line 202", "--session-column");
    assertThat(Read.of(file, new ReadOptions().sessionColumn("Trial")).streams())
        .containsExactly(new StreamId("a", "walk-0"), new StreamId("a", "walk-1"));
  }

  @Test
  void givesPacketsBeforeItHasParsedTheRest() throws IOException {
    Path file = file(Read.table("time,emg", 5000, i -> i / 50.0 + "," + (i < 4999 ? "1" : "oops")));
    try (Recording.Cursor cursor = Datasets.open(file).get(0).open()) {
      assertThat(cursor.next()).extracting(Packet::rows).isEqualTo(25);
    }
    assertThat(Read.refusal(file)).contains("line 5001");
  }

  @Test
  void pointsOutLabelsThatDifferOnlyInCase() throws IOException {
    Read read = Read.of(file("time,emg,label\n0,1,walk\n0.1,1,Walk\n"));
    assertThat(read.marks()).containsExactly("0 walk", "100000 Walk");
    assertThat(read.notices()).singleElement().asString().contains("line 3", "\"Walk\"");
  }
}
