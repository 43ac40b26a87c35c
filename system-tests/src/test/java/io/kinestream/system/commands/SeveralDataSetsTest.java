package io.kinestream.system.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.models.Model;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.store.StoredModel;
import io.kinestream.system.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Training and evaluation over data sets that differ in rate, sensors and labels. All are sine
 * waves.
 */
class SeveralDataSetsTest {
  private static final String QUICK = "scorer.epochs=4";
  private static final String MAP = "sitting=rest,move=slow|fast,noise=";
  private static final Map<String, Double> SWINGS =
      Map.of("slow", 0.3, "fast", 1.0, "move", 1.0, "noise", 0.3);

  @TempDir private static Path folder;
  private static Path lab;
  private static Path ward;
  private static Path model;

  @TempDir private Path out;

  @BeforeAll
  static void writeAndTrain() throws IOException {
    lab = folder.resolve("lab");
    ward = folder.resolve("ward");
    write(lab.resolve("one-wrist"), "s1", 25, true, "rest", "slow", "fast", "rest");
    write(lab.resolve("one-hip"), "s1", 25, true, "fast", "rest", "slow");
    write(lab.resolve("two"), "s2", 25, true, "slow", "rest", "fast");
    write(ward, "s1", 50, false, "sitting", "move", "noise");
    model = folder.resolve("both.model");
    Cli.ok("train", lab, ward, "--label-map", MAP, "--set", QUICK, "--out", model);
  }

  @Test
  void namesakesInTwoDataSetsStayApartAndLabelsGoThroughTheMap() throws IOException {
    StoredModel trained = ModelFile.read(model).model();
    assertThat(trained.provenance().subjects()).containsExactly("lab/s1", "s2", "ward/s1");
    assertThat(trained.schema().labels()).containsExactly("fast", "rest", "slow");
    assertThat(Cli.refusal("train", lab, lab.resolve("two"), "--out", out.resolve("m")))
        .contains("read twice");
    assertThat(Cli.refusal("train", lab, "--label-map", "absent.yaml", "--out", out.resolve("m")))
        .contains("absent.yaml", "is neither");
  }

  @Test
  void foldersThatShareASubjectAreLeftOutTogetherAndTrainedForOnce() throws IOException {
    Cli run =
        Cli.ok(
            "evaluate",
            lab,
            "--split",
            "datasets:one-hip",
            "--disturb",
            "turned,shuffled+no-gyro",
            "--set",
            QUICK,
            "--out",
            out);

    JsonNode results = metrics().path("results");
    assertThat(results.at("/0/folds")).hasSize(1);
    assertThat(results.at("/0/folds/0/training_subjects").toString()).isEqualTo("[\"s2\"]");
    assertThat(results.at("/0/folders").fieldNames())
        .toIterable()
        .containsExactly("one-hip", "one-wrist");
    assertThat(results.findValuesAsText("disturbance"))
        .containsExactly("null", "turned", "shuffled+no-gyro");
    assertThat(Set.copyOf(results.findValuesAsText("model_file"))).hasSize(1);
    assertThat(results.at("/1/overall")).isNotEqualTo(results.at("/0/overall"));
    assertThat(run.out()).contains("default (turned)", "one-wrist");
    assertThat(Cli.refusal("evaluate", lab.resolve("two"), "--split", "datasets", "--out", out))
        .contains("needs two DATA");
  }

  @Test
  void anExistingModelIsScoredUnderAMapFromAFile() throws IOException {
    Path map = Files.writeString(out.resolve("map.yaml"), "sit*: rest\nmove: [slow, fast]\n");
    Cli run =
        Cli.ok(
            "evaluate",
            lab,
            ward,
            "--subjects",
            "ward/s1",
            "--model",
            model,
            "--label-map",
            map,
            "--settle",
            "3s",
            "--mistaken",
            "noi*=slow,fast",
            "--out",
            out);

    JsonNode result = metrics().at("/results/0");
    assertThat(result.at("/live/classes").fieldNames())
        .toIterable()
        .containsExactly("fast|slow", "rest");
    assertThat(result.at("/live/classes/rest/support").intValue()).isEqualTo((8 - 3) * 50);
    assertThat(result.at("/live/classes/fast|slow/recall").doubleValue())
        .isPositive()
        .isCloseTo(moving(result, "move"), within(1e-4));

    assertThat(result.path("mistaken").doubleValue())
        .isPositive()
        .isCloseTo(moving(result, "noise"), within(1e-4));
    assertThat(result.at("/folds/0/model").asText()).isEqualTo(Model.load(model).id());
    assertThat(run.out()).contains("was trained on 1 of the 1 test subjects", "lack gyro_x");

    assertThat(
            Cli.ok("evaluate", ward, "--model", model, "--label-map", "sitting=sofa", "--out", out)
                .out())
        .contains("has no label sofa");
    assertThat(Cli.refusal("evaluate", ward, "--model", model, "--set", QUICK, "--out", out))
        .contains("as it is");
    assertThat(Cli.refusal("evaluate", ward, "--split", "none", "--out", out))
        .contains("It is for --model");
    assertThat(Cli.refusal("evaluate", ward, "--model", model, "--judge", "nap", "--out", out))
        .contains("--judge", "sitting");
  }

  @Test
  void adaptingKeepsTheOldWeightsUnlessTheNewOnesAreBetter() throws IOException {
    Path wearer = out.resolve("wearer");
    write(
        wearer, "s9", 25, true, "rest", "slow", "fast", "slow", "rest", "fast", "rest", "fast",
        "slow");
    Path adapted = out.resolve("adapted.model");
    List<Object> command =
        List.of(
            "train", wearer, "--from", model, "--out", adapted, "--set", "scorer.adapt_epochs=6");

    Cli kept =
        Cli.ok(
            Stream.concat(
                    command.stream(), Stream.of("--set", "scorer.adapt_learning_rate=0.000001"))
                .toArray());
    assertThat(kept.out())
        .contains("Kept the old weights")
        .containsPattern("is 0\\.\\d+ with the old weights and 0\\.\\d+ with new");
    assertThat(ModelFile.read(adapted).model().weights())
        .usingRecursiveComparison()
        .isEqualTo(ModelFile.read(model).model().weights());

    // This wearer calls the two speeds the other way round.
    Cli taken =
        Cli.ok(
            Stream.concat(
                    command.stream(),
                    Stream.of(
                        "--set",
                        "scorer.adapt_learning_rate=0.01",
                        "--label-map",
                        "slow=fast,fast=slow"))
                .toArray());
    assertThat(taken.out()).contains("Adapting helps");
    assertThat(ModelFile.read(adapted).model().provenance().adaptedFrom())
        .isEqualTo(Model.load(model).id());
  }

  /** The share of a label's 400 samples that were answered as slow or fast. */
  private static double moving(JsonNode result, String label) {
    JsonNode answers = result.path("by_written_label").path(label);
    return (answers.path("slow").asInt() + answers.path("fast").asInt()) / 400.0;
  }

  private JsonNode metrics() throws IOException {
    return new ObjectMapper().readTree(out.resolve("metrics.json").toFile());
  }

  /** Eight seconds of each label. */
  private static void write(
      Path place, String subject, int rateHz, boolean gyroscope, String... labels)
      throws IOException {
    Random noise = new Random(labels.length);
    StringBuilder csv =
        new StringBuilder(
            "subject,time,acc_x,acc_y,acc_z,"
                + (gyroscope ? "gyro_x,gyro_y,gyro_z," : "")
                + "label\n");
    for (int row = 0; row < 8 * rateHz * labels.length; row++) {
      String label = labels[row / (8 * rateHz)];
      double time = (double) row / rateHz;
      csv.append(String.format(Locale.ROOT, "%s,%.2f,", subject, time));
      for (int axis = 0; axis < (gyroscope ? 6 : 3); axis++) {
        double wave = SWINGS.getOrDefault(label, 0.0) * Math.sin(12 * time + axis) / 2;
        csv.append(
            String.format(
                Locale.ROOT, "%.4f,", (axis == 2 ? 1 : 0) + wave + 0.01 * noise.nextGaussian()));
      }
      csv.append(label).append('\n');
    }
    Files.writeString(Files.createDirectories(place).resolve(subject + ".csv"), csv);
  }
}
