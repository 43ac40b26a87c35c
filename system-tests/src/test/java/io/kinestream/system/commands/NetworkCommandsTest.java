package io.kinestream.system.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.models.Activity;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.Recognized;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The commands for a network from elsewhere, on a simulated sensor that is turned every ten
 * seconds.
 */
class NetworkCommandsTest {
  private static final Path GRAPHS =
      Path.of(System.getProperty("kinestream.root"), "onnx/src/test/resources/graphs");
  private static final List<String> LABELS = List.of("x_up", "y_up", "z_up");
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir private static Path folder;
  private static Path data;

  /** At 100 Hz and in m/s^2, so that the network's 50 Hz and g need conversion. */
  @BeforeAll
  static void record() throws IOException {
    data = Files.createDirectories(folder.resolve("data"));
    Random random = new Random(1);
    for (String subject : List.of("01", "02", "03")) {
      List<String> lines = new ArrayList<>(List.of("subject,time,acc_x,acc_y,acc_z,label"));
      for (int row = 0; row < 4000; row++) {
        int axis = row / 1000 % 3;
        String values =
            IntStream.range(0, 3)
                .mapToObj(
                    column ->
                        String.valueOf((column == axis ? 9.81 : 0) + 0.3 * random.nextGaussian()))
                .collect(Collectors.joining(","));
        lines.add(
            subject
                + ","
                + row / 100.0
                + ","
                + values
                + ","
                + (row < 3000 ? LABELS.get(axis) : ""));
      }
      Files.write(data.resolve(subject + ".csv"), lines);
    }
  }

  private static Object[] importing(String graph, Path model, Object... more) {
    return Stream.concat(
            Stream.of(
                "import",
                GRAPHS.resolve(graph + ".onnx"),
                "--labels=x_up,y_up,z_up",
                "--channels=acc_x,acc_y,acc_z",
                "--rate=50",
                "--out",
                model),
            Stream.of(more))
        .toArray();
  }

  private static Path imported(String graph, Object... more) throws IOException {
    Path model = Files.createTempFile(folder, graph, ".model");
    Cli.ok(importing(graph, model, more));
    return model;
  }

  private static JsonNode evaluate(Object... options) throws IOException {
    Path report = Files.createTempDirectory(folder, "report");
    Cli.ok(
        Stream.concat(Stream.of("evaluate", data, "--out", report), Stream.of(options)).toArray());
    return JSON.readTree(report.resolve("metrics.json").toFile());
  }

  /** The values of an array in an .npz file, whose header must be as given. */
  private static ByteBuffer array(Path file, String name, String header) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      ByteBuffer bytes =
          ByteBuffer.wrap(zip.getInputStream(zip.getEntry(name + ".npy")).readAllBytes())
              .order(ByteOrder.LITTLE_ENDIAN);
      assertThat(new String(bytes.array(), 10, bytes.getShort(8), UTF_8)).containsPattern(header);
      return bytes.position(10 + bytes.getShort(8));
    }
  }

  /** The graph's scores are ten times each channel's mean. */
  @Test
  void windowsAreWhatTheImportedModelFeedsItsGraph() throws IOException {
    Path windows = folder.resolve("windows");
    assertThat(
            Cli.ok(
                    "windows",
                    data,
                    "--split=loso",
                    "--rate=50",
                    "--window=16",
                    "--hop=160ms",
                    "--out",
                    windows)
                .out())
        .contains("fold-3: 372 windows to train on, and 249 windows of 03 to test");
    Path model =
        imported("means", data, "--subjects=01,02", "--hop=8", "--set=decoder.type=instant");
    List<Activity> activities =
        Recognized.of(data, "--subjects=03", "--model", model, "--probabilities").activities();

    Path test = windows.resolve("fold-3/test.npz");
    ByteBuffer x = array(test, "x", "'<f4'.*\\(249,3,16,\\)");
    ByteBuffer y = array(test, "y", "'<i8'.*\\(249,\\)");
    ByteBuffer times = array(test, "time_us", "'<i8'");
    assertThat(activities).hasSize(249);
    for (Activity activity : activities) {
      double[] scores = new double[3];
      for (int at = 0; at < 3 * 16; at++) {
        scores[at / 16] += 10.0 * x.getFloat() / 16;
      }
      double total = Arrays.stream(scores).map(Math::exp).sum();
      assertThat(activity.timeMicros()).isEqualTo(times.getLong());
      assertThat(y.getLong())
          .isEqualTo(activity.timeMicros() < 30_000_000 ? activity.timeMicros() / 10_000_000 : -1);
      assertThat(
              activity.probabilities().values().stream()
                  .mapToDouble(probability -> probability)
                  .toArray())
          .containsExactly(
              Arrays.stream(scores).map(score -> Math.exp(score) / total).toArray(), within(2e-6));
    }
    assertThat(Cli.refusal("windows", data, "--split=kfold:2", "--out", windows))
        .contains("folds of another split");
  }

  @Test
  void evaluateSaysWhoMayNotBeNewToTheModel() throws IOException {
    Path unstated = imported("means", data, "--subjects=01");
    Path stated = imported("means", "--trained-on=2");

    assertThat(evaluate("--model", unstated + "," + stated).get("notices"))
        .extracting(JsonNode::asText)
        .satisfiesExactly(
            notice -> assertThat(notice).contains(unstated + " was trained on 1 of the 3", "(01)"),
            notice -> assertThat(notice).contains(unstated + " was imported without --trained-on"),
            notice -> assertThat(notice).contains(stated + " was trained on 1 of the 3", "(02)"));
  }

  @Test
  void whatRecognizeWroteScoresAsItsModelDoesAndReportTakesTheModel() throws IOException {
    Path model = imported("means", "--trained-on=nobody");
    Path results = folder.resolve("recognised");
    Cli.ok("recognize", data, "--model", model, "--out", results);

    JsonNode metrics = evaluate("--model", model, "--results", results, "--split=kfold:3");

    for (String figure :
        List.of(
            "live_accuracy", "macro_f1", "transition_f1", "median_delay_ms", "calibration_error")) {
      assertThat(metrics.at("/results/1/overall/" + figure).doubleValue())
          .as(figure)
          .isPositive()
          .isEqualTo(metrics.at("/results/0/overall/" + figure).doubleValue());
    }
    assertThat(metrics.get("notices").toString()).doesNotContain("not tested", "outside");
    Cli.ok("report", data, "--model", model, "--out", folder.resolve("study"));
    assertThat(folder.resolve("study/report.html")).content().contains("z_up");
  }

  /** Right answers every half second, from 0 s on. */
  private static List<String> answers(String subject, int seconds) {
    return IntStream.range(0, 2 * seconds)
        .mapToObj(
            half ->
                "{\"subject\":\"%s\",\"session\":\"%1$s\",\"time_us\":%d,\"activity\":\"%s\"}"
                    .formatted(subject, half * 500_000, LABELS.get(half / 20)))
        .toList();
  }

  private static Path predictions(String place, List<String> lines) throws IOException {
    Path parent = Files.createDirectories(folder.resolve(place));
    Files.write(parent.resolve("activities.jsonl"), lines);
    return parent;
  }

  @Test
  void predictionsStandBesideARecipeAndWhatIsMissingCountsAsWrong() throws IOException {
    predictions("mine/fold-1", answers("01", 30));
    predictions(
        "mine/fold-2",
        Stream.concat(answers("02", 20).stream(), answers("01", 30).stream()).toList());

    JsonNode metrics =
        evaluate("--recipe=bayes", "--results", folder.resolve("mine"), "--split=loso");

    JsonNode mine = metrics.at("/results/1");
    assertThat(metrics.at("/results/0/name").asText()).isEqualTo("bayes");
    assertThat(
            Stream.of("01", "02", "03")
                .mapToDouble(
                    subject -> mine.at("/subjects/" + subject + "/live_accuracy").doubleValue())
                .toArray())
        .containsExactly(new double[] {1, 2 / 3.0, 0}, within(1e-3));
    assertThat(mine.at("/subjects/01/transition_f1").doubleValue()).isEqualTo(1);
    assertThat(
            Stream.of(
                "/overall/calibration_error",
                "/cost/parameters",
                "/settings",
                "/folds/0/model_file"))
        .allMatch(field -> mine.at(field).isNull());
    assertThat(metrics.get("notices").toString())
        .contains(
            "before 39.43% of the judged samples",
            "none for 1 of the 3 test recordings",
            "1 recordings that are not tested",
            "predicted elsewhere");
    assertThat(
            Cli.refusal(
                "evaluate",
                data,
                "--results",
                folder.resolve("mine"),
                "--out",
                folder.resolve("unsplit")))
        .contains("Give the --split");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{'subject':'01','session':'01','time_us':0,'activity':'x_up'} | two answers for session 01 of 01 at time_us 0",
        "{'subject':'01','time_us':1.5,'activity':'x_up'} | line 3: there is no whole number of microseconds in time_us",
        "{'subject':'01','time_us':1} | line 3: there is no text in activity",
        "{'subject':'01','time_us':1,'activity':'x_up','confidence':7} | line 3: confidence must be from 0 to 1",
        "subject,time_us | line 3: this is not a JSON object"
      },
      quoteCharacter = '`')
  void wrongPredictionsAreRefusedWithTheirPlace(String line, String cause) throws IOException {
    Path results =
        predictions(
            "wrong",
            Stream.concat(answers("01", 1).stream(), Stream.of(line.replace('\'', '"'))).toList());

    assertThat(
            Cli.refusal("evaluate", data, "--results", results, "--out", folder.resolve("refused")))
        .contains(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "absent | --hop=1 | absent.onnx cannot be used: There is no such file",
        "outside | --hop=1 | outside.onnx cannot be used: Its tensor",
        "attending | --hop=1 | give --time-first",
        "any-length | --hop=1 | as --window",
        "means | --window=20 | the model's windows are [3, 20]",
        "means | --hop=17 | hop must be from one sample to the window's 16",
        "any-length | --window=128 --hop=128 | --hop must be at most 1.9 s",
        "means | --labels=more | 4 labels need [1, 4]",
        "means | --labels=x_up | different names",
        "means | --units=acc=rad/s | another quantity",
        "means | --units=gyro=rad/s | none of the channels",
        "means | --units=acc=furlongs | --units takes",
        "means | --set=scorer.scores=probabilities | only what comes after the network"
      })
  void aWrongImportIsRefusedAndWritesNothing(String graph, String option, String cause) {
    Path model = folder.resolve("refused.model");

    assertThat(Cli.refusal(importing(graph, model, (Object[]) option.split(" ")))).contains(cause);
    assertThat(model).doesNotExist();
  }

  @Test
  void theDataHasARateAndLabelsOfItsOwn() throws IOException {
    List<String> lines = Files.readAllLines(data.resolve("01.csv"));
    Path untimed =
        Files.write(
            folder.resolve("untimed.csv"),
            lines.stream().map(line -> line.split(",", 3)[2]).toList());
    Path model = folder.resolve("untimed.model");

    assertThat(Cli.ok(importing("means", model, untimed, "--data-rate=100")).err())
        .contains("balanced accuracy of 0.9");
    assertThat(Cli.refusal(importing("means", model, untimed))).contains("--data-rate");
  }

  @Test
  void recognizeSaysHowOftenTheGraphFailed() throws IOException {
    Recognized recognized =
        Recognized.of(
            data,
            "--subjects=01",
            "--model",
            imported("failing", "--units=acc=m/s^2", "--no-gravity"));

    assertThat(recognized.notes()).contains("The network failed");
    assertThat(recognized.activities())
        .filteredOn(activity -> activity.timeMicros() < 10_000_000)
        .extracting(Activity::activity)
        .containsOnly(Activity.UNKNOWN);
  }
}
