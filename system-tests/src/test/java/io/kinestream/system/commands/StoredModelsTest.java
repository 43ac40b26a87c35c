package io.kinestream.system.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kinestream.datasets.Datasets;
import io.kinestream.datasets.simulator.Simulator;
import io.kinestream.models.Model;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Result;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.store.StoredModel;
import io.kinestream.models.train.Trainer;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.JsonLines;
import io.kinestream.wire.results.ResultJson;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Models that a release wrote must go on giving the results that it gave. */
class StoredModelsTest {
  private static final Path FIXTURES = Path.of("src/test/fixtures/models");
  private static final String BASE = "scorer.epochs=3 scorer.epoch_windows=3000 scorer.hidden=8 ";
  private static final String DEEP = "scorer.epochs=3 scorer.max_examples=512 front_end.hop=200ms ";

  /** Small settings for recipes that together use every type of stage. */
  private static final List<String> RECIPES =
      List.of(
          "default " + BASE,
          "motion-units scorer.gaussians=2 scorer.iterations=2",
          "window-hmm scorer.iterations=2 scorer.limit_per_activity=20s",
          "bayes",
          "light-ann scorer.iterations=20 scorer.max_examples=800 scorer.hidden=8",
          "dnn " + DEEP + "scorer.hidden=[8,8]",
          "cnn " + DEEP + "scorer.hidden=8 scorer.kernels=2",
          "lstm " + DEEP + "scorer.lstm_units=4 front_end.windows=3",
          "cnn-lstm "
              + DEEP
              + "scorer.hidden=8 scorer.kernels=2 scorer.lstm_units=4 front_end.windows=3",
          "lir-net-mode "
              + BASE
              + "intent_scorer.epochs=2 intent_scorer.kernels=[2,2] intent_scorer.hidden=8",
          "lda " + BASE,
          "svm " + BASE,
          "majority-mode " + BASE);

  static List<Path> models() throws IOException {
    try (Stream<Path> files = Files.walk(FIXTURES)) {
      return files.filter(file -> file.toString().endsWith(".model")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void aStoredModelGivesItsStoredResults(Path model) throws IOException {
    List<Result> stored =
        Files.readAllLines(Path.of(model + ".jsonl")).stream()
            .map(line -> ResultJson.read(line.getBytes(UTF_8)))
            .toList();
    assertThat(results(model))
        .isNotEmpty()
        .usingRecursiveComparison()
        .ignoringFields("measures")
        .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-3, Double.class)
        .isEqualTo(stored);
  }

  /** Sums over all results. ENMO is that of the file's samples, whatever the model's rate. */
  @ParameterizedTest
  @CsvSource({
    "src/test/fixtures/models/v2/bayes.model, '', 59267.3, 253",
    "src/test/fixtures/models/v2/default.model, '', 11853.5, 50",
    "src/test/fixtures/models/v2/intent.model, '', 11853.5, 50",
    "src/test/fixtures/models/v2/thigh.model, '', 2469.8, 10",
    "everyday, --map=Right_Thigh_A*=acc_*, 2469.8, 10"
  })
  void theMeasuresOfMovementAddUpAsTheyDid(
      String model, String option, double enmo, int motionless, @TempDir Path out)
      throws IOException {
    Cli.ok(
        Stream.of(
                "recognize",
                FIXTURES.resolve("simulated.csv"),
                "--model",
                model,
                "--out",
                out,
                option)
            .filter(word -> !word.equals(""))
            .toArray());
    List<JsonNode> activities = JsonLines.read(out.resolve("activities.jsonl"));

    assertThat(
            Stream.of("enmo_mg", "motionless")
                .mapToDouble(
                    field ->
                        activities.stream().mapToDouble(line -> line.path(field).asDouble()).sum())
                .toArray())
        .containsExactly(new double[] {enmo, motionless}, within(0.01));
    assertThat(activities.stream().mapToInt(line -> line.path("steps").asInt()).sum())
        .as("0.2.0 counted 23")
        .isBetween(21, 25);
  }

  @Test
  void todaysFormatHasFixtures() throws IOException {
    assertThat(models())
        .anyMatch(model -> model.getParent().endsWith("v" + ModelFile.FORMAT_VERSION));
  }

  /**
   * Writes the fixtures of a new format version, for the recipes given as in {@link #RECIPES} or
   * else for all of those, or with {@code import} for a graph. Those of a released version never
   * change.
   */
  public static void main(String[] args) throws IOException {
    if (List.of(args).equals(List.of("import"))) {
      writeImported();
      return;
    }
    List<String> channels =
        Datasets.open(FIXTURES.resolve("simulated.csv")).get(0).open().next().channels();
    List<Recording> training = new Simulator(1, channels, 50).circuits(2, 5, 2);
    for (String line : args.length == 0 ? RECIPES : List.of(args)) {
      List<String> words = List.of(line.split(" "));
      Recipe recipe = Recipes.load(words.get(0)).with(words.subList(1, words.size()));
      write(new Trainer(1, Progress.SILENT).train(training, recipe));
    }
  }

  private static void writeImported() throws IOException {
    Path model = Files.createTempFile("imported", ".model");
    Cli.ok(
        "import",
        "../onnx/src/test/resources/graphs/convolving.onnx",
        "--labels=sitting,standing,walking",
        "--channels=Right_Thigh_Ax,Right_Thigh_Ay,Right_Thigh_Az",
        "--rate=50",
        "--trained-on=nobody",
        "--out",
        model);
    write(ModelFile.read(model).model());
  }

  private static void write(StoredModel stored) throws IOException {
    Path model =
        FIXTURES.resolve("v" + stored.formatVersion()).resolve(stored.recipe().name() + ".model");
    if (Files.exists(model)) {
      throw new FileAlreadyExistsException(model.toString());
    }
    ModelFile.write(stored, model);
    Files.write(
        Path.of(model + ".jsonl"),
        results(model).stream()
            .map(result -> new String(ResultJson.write(result), UTF_8))
            .toList());
  }

  /** Twenty results spread over the simulated recording, of each kind that the model gives. */
  private static List<Result> results(Path model) {
    Map<String, List<Result>> byKind = new TreeMap<>();
    Consumer<Result> collect =
        result ->
            byKind
                .computeIfAbsent(result.getClass().getSimpleName(), kind -> new ArrayList<>())
                .add(result);
    try (Recognizer recognizer = Model.load(model).recognizer(collect, refusal -> {})) {
      Datasets.open(FIXTURES.resolve("simulated.csv")).get(0).read(recognizer::accept);
    }
    return byKind.values().stream()
        .flatMap(
            all ->
                IntStream.range(0, 20).map(i -> i * all.size() / 20).distinct().mapToObj(all::get))
        .toList();
  }
}
