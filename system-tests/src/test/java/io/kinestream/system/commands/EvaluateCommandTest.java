package io.kinestream.system.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.system.testing.Cli;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluateCommandTest {
  private static final String MARKUP = "<img src=x onerror=alert(1)>&";
  private static final String QUICK = "scorer.epochs=2";

  @TempDir private Path folder;
  private Path data;
  private Path out;

  /** Simulated sine waves. Only the third subject hops. */
  @BeforeEach
  void writeRecordings() throws IOException {
    data = Files.createDirectory(folder.resolve("data"));
    out = folder.resolve("out");
    write("s1", 1, "rest", MARKUP, "rest", MARKUP);
    write("s2", 2, MARKUP, "rest", MARKUP, "rest");
    write("s3" + MARKUP, 3, "rest", MARKUP, "hop", "rest");
  }

  @Test
  void writesEveryFieldOfFormatOneAndReportsAMissingClass() throws Exception {
    Cli run =
        Cli.ok(
            "evaluate",
            data,
            "--split",
            "loso",
            "--set",
            QUICK,
            "--sweep",
            "unknown_below=0,0.999",
            "--out",
            out);
    JsonNode metrics = metrics();

    try (InputStream fields = requireNonNull(getClass().getResourceAsStream("metrics-1.txt"))) {
      assertThat(new String(fields.readAllBytes(), UTF_8).lines())
          .isNotEmpty()
          .allSatisfy(field -> assertThat(metrics.at(field).isMissingNode()).as(field).isFalse());
    }
    assertThat(run.out())
        .contains("default unknown_below=0.999", "Fold 3 has no training data for hop");
    JsonNode plain = metrics.at("/results/0");
    assertThat(plain.at("/folds/2/training_subjects").toString()).isEqualTo("[\"s1\",\"s2\"]");
    assertThat(plain.at("/live/classes/hop/recall").doubleValue()).isZero();
    assertThat(plain.at("/live/classes/hop/support").intValue()).isEqualTo(200);
    assertThat(metrics.at("/results/1/folds/0/shared_stages").intValue()).isEqualTo(4);

    String page = Files.readString(out.resolve("report.html"));
    assertThat(page)
        .doesNotContain("<img", "<script", "NaN", "href=")
        .contains("s3&lt;img src=x onerror=alert(1)&gt;&amp;");
    assertThat(metrics.path("charts").toString())
        .contains("confusion", "timeline", "subjects", "learning", "sweep", "calibration");
    for (JsonNode chart : metrics.path("charts")) {
      Path file = out.resolve(chart.asText());
      assertThat(
              DocumentBuilderFactory.newInstance()
                  .newDocumentBuilder()
                  .parse(file.toFile())
                  .getDocumentElement()
                  .getTagName())
          .isEqualTo("svg");
      assertThat(page).contains(Files.readString(file).strip());
    }
  }

  @Test
  void aFoldsModelIsTheOneThatTrainGivesWithoutItsTestSubjects() throws IOException {
    Cli.ok(
        "evaluate",
        data,
        "--split",
        "subjects:s1",
        "--set",
        QUICK,
        "--sweep",
        "decoder.emission_scale=0.3,0.9",
        "--out",
        out);
    Files.delete(data.resolve("1.csv"));
    Cli.ok(
        "train",
        data,
        "--set",
        QUICK,
        "--set",
        "decoder.emission_scale=0.9",
        "--out",
        folder.resolve("alone.model"));

    assertThat(metrics().at("/results/1/folds/0/shared_stages").intValue()).isEqualTo(2);
    assertThat(out.resolve(metrics().at("/results/1/folds/0/model_file").asText()))
        .hasSameBinaryContentAs(folder.resolve("alone.model"));
  }

  @Test
  void reusesAFoldOnlyForTheSameDataRecipeSeedAndSplit() throws IOException {
    assertThat(reused("--max-folds", "1")).containsExactly(false);
    JsonNode first = metrics().at("/results/0/folds/0");
    assertThat(reused("--max-folds", "2")).containsExactly(true, false);
    assertThat(metrics().at("/results/0/folds/0/overall")).isEqualTo(first.path("overall"));

    Path results = out.resolve(first.path("results_file").asText());
    Files.write(
        results, Arrays.copyOf(Files.readAllBytes(results), (int) Files.size(results) - 20));
    assertThat(reused("--max-folds", "2")).containsExactly(false, true);
    assertThat(metrics().at("/results/0/folds/0/curves")).isEqualTo(first.path("curves"));

    assertThat(reused("--max-folds", "1", "--seed", "2")).containsExactly(false);
    assertThat(reused("--max-folds", "1", "--set", "unknown_below=0.5")).containsExactly(false);
    assertThat(reused("--max-folds", "1", "--split", "kfold:2")).containsExactly(false);
    Path named = Files.writeString(folder.resolve("notes.txt"), "one");
    assertThat(reused("--max-folds", "1", "--set", "description=" + named)).containsExactly(false);
    Files.writeString(named, "two");
    assertThat(reused("--max-folds", "1", "--set", "description=" + named)).containsExactly(false);
    write("s1", 1, "rest", MARKUP, MARKUP, "rest");
    assertThat(reused("--max-folds", "2")).containsExactly(false, false);
  }

  @Test
  void theStratifiedSplitScoresEachSampleOnceAndSaysThatItLeaks() throws IOException {
    Cli run =
        Cli.ok(
            "evaluate",
            data,
            "--split",
            "stratified:2",
            "--threads",
            2,
            "--set",
            QUICK,
            "--out",
            out);

    assertThat(run.out()).contains("This split leaks");
    assertThat(out.resolve("report.html")).content(UTF_8).contains("This split leaks");
    assertThat(metrics().at("/split/leaks").booleanValue()).isTrue();
    assertThat(metrics().at("/results/0/live/classes/rest/support").intValue()).isEqualTo(6 * 200);
  }

  @Test
  void refusesWrongOptionsByName() {
    Map.of(
            "--max-folds=0",
            "--max-folds must be",
            "--margin=3",
            "--margin must be",
            "--split=recordings",
            "two or more labelled recordings",
            "--sensors=sonar",
            "\"sonar\"",
            "--sides=left",
            "on the left side",
            "--recipe=default,default",
            "Two recipes",
            "--via=post",
            "--via takes",
            "--threads=0",
            "--threads must be",
            "--subjects=s1",
            "at least two labelled subjects")
        .forEach(
            (option, cause) ->
                assertThat(Cli.refusal("evaluate", data, option, "--out", out)).contains(cause));
    assertThat(Cli.refusal("evaluate", data, "--out", data.resolve("1.csv")))
        .contains("a report is a folder");
  }

  private List<Boolean> reused(String... options) throws IOException {
    Cli.ok(
        Stream.concat(
                Stream.of("evaluate", data, "--set", QUICK, "--out", out), Arrays.stream(options))
            .toArray());
    return metrics()
        .at("/results/0/folds")
        .valueStream()
        .map(fold -> fold.path("reused").booleanValue())
        .toList();
  }

  private JsonNode metrics() throws IOException {
    return new ObjectMapper().readTree(out.resolve("metrics.json").toFile());
  }

  /** Eight seconds of each label at 25 Hz. */
  private void write(String subject, int number, String... labels) throws IOException {
    Random noise = new Random(number);
    StringBuilder csv = new StringBuilder("subject,time,acc_x,acc_y,label\n");
    for (int row = 0; row < 200 * labels.length; row++) {
      String label = labels[row / 200];
      double swing = label.equals("rest") ? 0 : label.equals("hop") ? 3 : 1;
      csv.append(
          String.format(
              Locale.ROOT,
              "%s,%.2f,%.4f,%.4f,%s\n",
              subject,
              row / 25.0,
              swing * Math.sin(row / 2.0) + 0.05 * noise.nextGaussian(),
              1 + 0.05 * noise.nextGaussian(),
              label));
    }
    Files.writeString(data.resolve(number + ".csv"), csv);
  }
}
