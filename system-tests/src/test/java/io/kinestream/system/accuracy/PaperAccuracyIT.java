package io.kinestream.system.accuracy;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.RealData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Floors on real recordings for the papers' activity recipes. The networks are those that ship. To
 * be quick, each recipe trains briefly on five HAPT subjects and is tested on two others, so it
 * scores below its documented figure. Always giving the commonest activity scores under 0.2.
 */
@Tag("long")
class PaperAccuracyIT {
  private static final String SUBJECTS = "01,06,11,16,22,07,28";
  private static final String SPLIT = "subjects:07,28";

  /** Where a recipe's own settings take too long. */
  private static final List<String> BRIEF =
      List.of(
          "motion-units:scorer.gaussians=2",
          "motion-units:scorer.remounted_copies=0",
          "window-hmm:scorer.states=6",
          "window-hmm:scorer.limit_per_activity=1min",
          "window-hmm-paper:scorer.states=6",
          "window-hmm-paper:scorer.limit_per_activity=1min",
          "light-ann:scorer.iterations=30",
          "light-ann:scorer.max_examples=2400",
          "light-ann:scorer.held_out=0.2",
          "dnn:scorer.epochs=5",
          "cnn:scorer.epochs=3",
          "lstm:scorer.epochs=3",
          "cnn-lstm:scorer.epochs=2");

  private static final List<String> NETWORKS =
      List.of("light-ann", "dnn", "cnn", "lstm", "cnn-lstm");

  @TempDir private static Path out;
  private static JsonNode results;

  @BeforeAll
  static void evaluate() throws IOException {
    Stream<String> settings =
        Stream.concat(
            BRIEF.stream(),
            NETWORKS.stream()
                .flatMap(
                    name ->
                        Stream.of(
                            name + ":front_end.hop=200ms", name + ":scorer.remounted_copies=1")));
    Stream<Object> command =
        Stream.of(
            "evaluate",
            RealData.file("hapt.zip"),
            "--subjects",
            SUBJECTS,
            "--split",
            SPLIT,
            "--recipe",
            "motion-units,window-hmm,window-hmm-paper,bayes," + String.join(",", NETWORKS),
            "--out",
            out);
    Cli.ok(Stream.concat(command, settings.map(setting -> "--set=" + setting)).toArray());
    results = new ObjectMapper().readTree(out.resolve("metrics.json").toFile()).required("results");
  }

  /**
   * A network's training takes another course where sums round differently, so it has more room.
   */
  @ParameterizedTest
  @CsvSource({
    "motion-units,0.812",
    "window-hmm,0.750",
    "window-hmm-paper,0.453",
    "bayes,0.776",
    "light-ann,0.779",
    "dnn,0.779",
    "cnn,0.715",
    "lstm,0.857",
    "cnn-lstm,0.713"
  })
  void keepsItsMeasuredLiveAccuracyOnUnseenSubjects(String recipe, double measured) {
    assertThat(resultOf(recipe).at("/overall/live_accuracy").doubleValue())
        .isGreaterThan(measured - (NETWORKS.contains(recipe) ? 0.05 : 0.02));
  }

  @Test
  void theReportDrawsFallingErrorsOfTrainingBesideHeldOutOnes() throws IOException {
    for (String network : NETWORKS) {
      JsonNode curve = resultOf(network).at("/folds/0/curves").required("training error");
      assertThat(curve.get(curve.size() - 1).required("value").doubleValue())
          .as(network)
          .isLessThan(curve.get(0).required("value").doubleValue());
    }
    assertThat(Files.readString(out.resolve("charts/learning-light-ann-error.svg")))
        .contains("training error, fold 1", "held-out error, fold 1");
  }

  @Test
  void theReportSetsTheRecipesSideBySideForEachActivity() throws IOException {
    String page = Files.readString(out.resolve("report.html"));
    int table = page.indexOf("F1 of each activity");
    assertThat(page.substring(table, page.indexOf("</table>", table)))
        .containsSubsequence(
            "laying",
            "bayes",
            String.format(
                Locale.ROOT,
                ">%.3f<",
                resultOf("bayes").at("/live/classes/laying/f1").doubleValue()),
            "light-ann");
  }

  private static JsonNode resultOf(String recipe) {
    return results
        .valueStream()
        .filter(result -> result.required("recipe").asText().equals(recipe))
        .findFirst()
        .orElseThrow();
  }
}
