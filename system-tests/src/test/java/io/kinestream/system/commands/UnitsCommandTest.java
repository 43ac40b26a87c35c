package io.kinestream.system.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.models.Model;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.RealData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The offline tools of the sequence methods, on simulated recordings unless a test says otherwise.
 */
class UnitsCommandTest {
  private static final String SMALL = "--set=scorer.gaussians=1";

  @TempDir private static Path folder;
  private static Path known;
  private static Path unseen;
  private static Path model;

  /** Trains with an edited dictionary, and deletes it: the model must hold its own. */
  @BeforeAll
  static void train() throws IOException {
    known = folder.resolve("known");
    unseen = folder.resolve("unseen");
    model = folder.resolve("units.model");
    Cli.ok("simulate", "--out", known, "--subjects", 3, "--circuits", 2, "--sensors", "light");
    Files.createDirectories(unseen);
    try (Stream<Path> files = Files.list(known)) {
      for (Path file :
          files.filter(path -> path.toString().endsWith(".csv")).sorted().skip(4).toList()) {
        Files.move(file, unseen.resolve(file.getFileName()));
      }
    }
    Path edited =
        Files.writeString(
            folder.resolve("edited.yaml"),
            Cli.ok("units", "dictionary").out().replace("[sit]\n    also", "[rest]\n    also"));
    Cli.ok(
        "train",
        known,
        "--recipe",
        "motion-units",
        SMALL,
        "--set",
        "scorer.dictionary=" + edited,
        "--out",
        model);
    Files.delete(edited);
  }

  @Test
  void aModelPrintsTheDictionaryThatItWasTrainedWith() throws IOException {
    String held = Cli.ok("units", "dictionary", "--model", model).out();
    assertThat(held)
        .contains("units: [rest]", "walk-TSw-FU", "cyclic: true")
        .doesNotContain("jump");
    assertThat(
            Cli.ok(
                    "units",
                    "dictionary",
                    "--check",
                    Files.writeString(folder.resolve("held.yaml"), held))
                .out())
        .isEqualTo(held);
  }

  @Test
  void classifiesBoutsAndMeasuresSeparability() {
    String classified = Cli.ok("units", "classify", unseen, "--model", model).out();
    assertThat(classified).contains("27 states, 23 units and 23 Gaussians");
    assertThat(figure(classified, "Accuracy")).as("17 of 18 bouts").isGreaterThan(0.94);
    String separable = Cli.ok("units", "separability", unseen, "--model", model).out();
    // As measured, over 23 units.
    assertThat(figure(separable, "LDA")).isCloseTo(0.700, within(0.03));
    assertThat(figure(separable, "neighbours")).isCloseTo(0.693, within(0.03));
    assertThat(figure(separable, "centroid")).isCloseTo(0.650, within(0.03));
  }

  @Test
  void alignsBoutsAndDrawsThem() throws Exception {
    Path out = folder.resolve("aligned");
    Cli.ok("units", "align", unseen, "--model", model, "--out", out);
    List<String> units = new ArrayList<>();
    for (String line : Files.readAllLines(out.resolve("alignment.jsonl"))) {
      units.add(new ObjectMapper().readTree(line).path("unit").asText());
    }
    assertThat(units)
        .containsSequence(
            "walk-ISt-F", "walk-MSt-F", "walk-TSt-FU", "walk-ISw-FU", "walk-TSw-FU", "walk-ISt-F");
    org.w3c.dom.Document plot =
        javax.xml.parsers.DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(out.resolve("1-level_walking.svg").toFile());
    assertThat(plot.getElementsByTagName("polyline").getLength()).isBetween(5, 20);
    assertThat(plot.getDocumentElement().getTextContent()).contains("walk-MSt-F");
  }

  @Test
  void anActivityOfTrainedUnitsIsRecognisedWithNoDataOfItsOwn() throws IOException {
    Path dictionary =
        Files.writeString(
            folder.resolve("more.yaml"),
            "activities:\n  first_step_up: {units: [stand, walk-TSt-FU]}\n  climbing: {units: [walk-ISt-F, walk-MSt-F, walk-TSt-FU, walk-ISw-FU, walk-TSw-FU], cyclic: true}\n");
    Path more = folder.resolve("more.model");
    assertThat(
            Cli.ok("units", "add", "--model", model, "--dictionary", dictionary, "--out", more)
                .out())
        .contains("adds first_step_up, climbing");
    assertThat(Cli.ok("units", "classify", unseen, "--model", more).out())
        .contains("34 states, 23 units");
    Cli.ok("recognize", unseen, "--model", more, "--out", folder.resolve("results"));
    assertThat(Model.load(more).labels()).endsWith("first_step_up", "climbing");
  }

  @Test
  void selectionPrintsASettingThatTrains() {
    List<String> lines =
        Cli.ok(
                "units",
                "select",
                known,
                SMALL,
                "--set",
                "scorer.remounted_copies=0",
                "--from",
                "mean,slope")
            .out()
            .lines()
            .toList();
    String setting = lines.get(lines.size() - 1);
    assertThat(setting).startsWith("front_end.features=[").contains("mean");
    Cli.ok(
        "train",
        known,
        "--recipe",
        "motion-units",
        SMALL,
        "--set",
        setting,
        "--out",
        folder.resolve("selected.model"));
  }

  @Test
  void bayesReportsErrorAndSamplesWithAndWithoutContext() throws Exception {
    Path bayes = folder.resolve("bayes.model");
    Cli.ok("train", known, "--recipe", "bayes", "--out", bayes);
    String table =
        Cli.ok(
                "bayes",
                unseen,
                "--model",
                bayes,
                "--thresholds",
                "0,0.9",
                "--context-weights",
                "0,0.7",
                "--trials",
                200,
                "--out",
                folder.resolve("curves"))
            .out();
    assertThat(table)
        .containsPattern("0\\.0( +[\\d.]+% \\(1\\.0\\)){3}\\R")
        .containsPattern("0\\.9( +[\\d.]+% \\([\\d.]+\\)){3}\\R")
        .contains("16 labelled changes");
    assertThat(chartText("curves/activities-error.svg")).contains("Belief threshold");
    assertThat(chartText("curves/transitions-samples.svg"))
        .contains("no context: 1.000", "context 0.7");
    assertThat(chartText("curves/transitions-confusion.svg")).contains("sitting > standing as ");
    assertThat(Cli.refusal("units", "classify", unseen, "--model", bayes))
        .contains("has no motion units");
  }

  @Test
  void clusteringProposesADictionaryThatTrainsWithFewerUnits() {
    Path proposed = folder.resolve("new/proposed.yaml");
    Matcher left =
        Pattern.compile("leaves (\\d+) of the model's 23 units")
            .matcher(
                Cli.ok("units", "cluster", "--model", model, "--below", 1, "--out", proposed)
                    .out());
    assertThat(left.find()).isTrue();
    assertThat(Integer.parseInt(left.group(1))).isLessThan(23);
    Path shared = folder.resolve("shared.model");
    Cli.ok(
        "train",
        known,
        "--recipe",
        "motion-units",
        SMALL,
        "--set",
        "scorer.remounted_copies=0",
        "--set",
        "scorer.dictionary=" + proposed,
        "--out",
        shared);
    assertThat(Cli.ok("units", "classify", unseen, "--model", shared).out())
        .contains("27 states, " + left.group(1) + " units");
    assertThat(Cli.ok("units", "cluster", "--model", model, "--below", 0).out())
        .contains("No two units");
    assertThat(Cli.refusal("units", "cluster", "--model", model, "--below", 2))
        .contains("from 0 to 1");
    assertThat(Cli.refusal("units", "cluster", "--model", model, "--out", folder))
        .contains("cannot be written");
  }

  @Test
  void latencyIsGivenAndDrawnForEachMotion() throws Exception {
    Path hmms = folder.resolve("hmms.model");
    Cli.ok(
        "train",
        known,
        "--recipe",
        "window-hmm",
        "--set",
        "scorer.iterations=2",
        "--set",
        "scorer.states=4",
        "--set",
        "scorer.limit_per_activity=20s",
        "--set",
        "scorer.remounted_copies=0",
        "--out",
        hmms);
    assertThat(Cli.ok("latency", unseen, "--model", hmms, "--out", folder.resolve("bars")).out())
        .containsPattern("level_walking( +\\d+ +\\d+ of \\d+){2}\\R")
        .containsPattern("all bouts +\\d+ +\\d+ of 18 ");
    assertThat(chartText("bars/latency-by-motion.svg")).contains("stair_ascent", "after zeros");
    assertThat(chartText("bars/latency-padded-and-concatenated.svg"))
        .contains("after zeros", "after another bout");
    assertThat(Cli.refusal("latency", unseen, "--model", model)).contains("no sliding-window HMMs");
    assertThat(Cli.refusal("latency", unseen, "--model", hmms, "--out", hmms))
        .contains("cannot be written");
  }

  private static String chartText(String file) throws Exception {
    return javax.xml.parsers.DocumentBuilderFactory.newDefaultInstance()
        .newDocumentBuilder()
        .parse(folder.resolve(file).toFile())
        .getDocumentElement()
        .getTextContent();
  }

  @Test
  void refusesWhatItCannotDo() throws IOException {
    Path wrong =
        Files.writeString(folder.resolve("wrong.yaml"), "activities: {sit: {units: [Sit-X]}}");
    Path out = folder.resolve("never");
    assertThat(
            Cli.refusal(
                "train",
                known,
                "--recipe",
                "motion-units",
                "--set",
                "scorer.dictionary=" + wrong,
                "--out",
                out))
        .contains("wrong.yaml", "Sit-X", "MU-DNA");
    assertThat(Cli.refusal("units", "add", "--model", model, "--activity", "jump", "--out", out))
        .contains("jump-ITo-U", "has not learnt");
    assertThat(
            Cli.refusal(
                "units", "align", unseen, "--model", model, "--channel", "pulse", "--out", out))
        .contains("no channel pulse");
    assertThat(Cli.refusal("units", "select", unseen)).contains("at least two subjects");
    assertThat(Cli.refusal("units", "select", known, "--from", "entropy"))
        .contains("but not entropy");
    assertThat(Cli.refusal("bayes", unseen, "--model", model)).contains("no Bayesian recognisers");
    assertThat(out).doesNotExist();
  }

  @Test
  void unitsTrainedWithoutPhaseLabelsFollowTheRealPhasesOfWalking() {
    String compared =
        Cli.ok(
                "units",
                "phases",
                RealData.file("enabl3s-walking.zip"),
                "--label-column",
                "phase",
                SMALL,
                "--set",
                "front_end.window=50ms",
                "--set",
                "front_end.hop=30ms",
                "--set",
                "scorer.remounted_copies=0")
            .out();
    assertThat(figure(compared, "Agreement")).isGreaterThan(figure(compared, "gives") + 0.25);
  }

  private static double figure(String text, String after) {
    Matcher number = Pattern.compile(after + " +(\\d\\.\\d+)").matcher(text);
    assertThat(number.find()).as(text).isTrue();
    return Double.parseDouble(number.group(1));
  }
}
