package io.kinestream.evaluation.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.evaluation.metrics.Judging;
import io.kinestream.evaluation.plan.Corpus;
import io.kinestream.evaluation.run.CandidateScores;
import io.kinestream.evaluation.run.InProcess;
import io.kinestream.evaluation.run.Outcome;
import io.kinestream.models.InputException;
import io.kinestream.models.store.PartialFile;
import io.kinestream.web.markup.Tag;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Writes an outcome's files: metrics.json, report.html, and each of the page's charts. */
public final class Report {
  /** The folder of finished folds, beside the report. */
  public static final String FOLDS = "folds";

  private static final String CHARTS = "charts";
  private static final String METRICS = "metrics.json";
  private static final String PAGE = "report.html";
  private static final int MAX_DETAILED = 24;

  private Report() {}

  /** Throws InputException if writing to a folder would replace the page of a study's report. */
  public static void requireNoStudyIn(Path folder) {
    if (Files.exists(folder.resolve(PAGE))
        && !Files.exists(folder.resolve(METRICS))
        && Stream.of("days.csv", "days.parquet")
            .anyMatch(table -> Files.exists(folder.resolve(table)))) {
      throw new InputException(
          folder
              + " holds the report of a study, whose "
              + PAGE
              + " would be replaced. Name another folder with --out.");
    }
  }

  public static void write(Outcome outcome, Path folder) {
    List<String> earlierCharts = chartsListedIn(folder.resolve(METRICS));
    Page page = page(outcome);
    Map<String, Tag> charts = page.chartsByFileName();
    try {
      Files.createDirectories(folder.resolve(CHARTS));
      for (String file : earlierCharts) {
        Files.deleteIfExists(folder.resolve(file));
      }
      replace(
          folder.resolve(METRICS),
          MetricsJson.of(
              outcome, charts.keySet().stream().map(name -> CHARTS + "/" + name).toList()));
      replace(folder.resolve(PAGE), page.finish());
      for (Map.Entry<String, Tag> chart : charts.entrySet()) {
        replace(folder.resolve(CHARTS).resolve(chart.getKey()), chart.getValue().write() + "\n");
      }
    } catch (IOException e) {
      throw new InputException("The report cannot be written to " + folder + ": " + e, e);
    }
  }

  public static String summary(Outcome outcome) {
    Judging judging = outcome.protocol().judging();
    return "Split "
        + outcome.protocol().split().name()
        + ", "
        + outcome.foldsRun()
        + " of "
        + NumberText.count(outcome.splitFolds(), "fold")
        + ", "
        + NumberText.count(outcome.scores().get(0).subjects().size(), "subject")
        + " tested"
        + (outcome.via().equals(InProcess.NAME) ? " in process." : " through Kafka and Flink.")
        + (judging.settleMicros() == 0
            ? ""
            : " The first "
                + judging.settleMicros() / 1000
                + " ms after a start or a gap are not judged.")
        + (outcome.corpus().hasTriggers() ? " Intents are judged by the trigger labels." : "")
        + (judging.labels().isEmpty()
            ? ""
            : " Only " + String.join(", ", judging.labels()) + " are judged.");
  }

  private static Page page(Outcome outcome) {
    Page page = new Page("Evaluation on " + outcome.data());
    Corpus corpus = outcome.corpus();
    page.within(
        "header",
        "",
        () -> {
          page.element("p", "brand", "Kinestream");
          page.element("h1", "", "Evaluation on " + outcome.data());
          String verdict = Verdict.sentences(outcome);
          if (!verdict.isEmpty()) {
            page.element("p", "verdict", verdict);
          }
          page.element("p", "", summary(outcome) + " " + outcome.protocol().split().description());
          page.within(
              "ul",
              "facts",
              () ->
                  Stream.of(
                          NumberText.count(corpus.subjects().size(), "subject"),
                          NumberText.count(corpus.entries().size(), "recording"),
                          NumberText.count(corpus.labels().size(), "label"),
                          NumberText.count(corpus.channels().size(), "channel"),
                          "seed " + outcome.protocol().seed(),
                          "data digest " + corpus.digest().substring(0, 12))
                      .forEach(fact -> page.element("li", "", fact)));
        });
    if (!outcome.notices().isEmpty()) {
      page.within(
          "aside", "", () -> outcome.notices().forEach(notice -> page.element("p", "", notice)));
    }
    new Overview(page, outcome).write();
    List<CandidateScores> scores = outcome.scores();
    for (int i = 0; i < Math.min(scores.size(), MAX_DETAILED); i++) {
      CandidateScores scored = scores.get(i);
      boolean open = i == 0 || scores.size() <= 3;
      page.within(
          "section",
          "",
          () -> page.foldable(scored.name(), open, new Details(page, outcome, scored)::write));
    }
    if (scores.size() > MAX_DETAILED) {
      page.element(
          "p",
          "hint",
          "Details are drawn for the first "
              + MAX_DETAILED
              + " recipes. metrics.json has those of all "
              + scores.size()
              + ".");
    }
    return page;
  }

  /** The charts of an earlier report in the folder, which would otherwise pass for this one's. */
  private static List<String> chartsListedIn(Path metrics) {
    try {
      return new ObjectMapper()
          .readTree(metrics.toFile())
          .path(CHARTS)
          .valueStream()
          .map(JsonNode::asText)
          .filter(file -> file.matches(CHARTS + "/[a-z0-9_-]+\\.svg"))
          .toList();
    } catch (IOException absentOrForeign) {
      return List.of();
    }
  }

  private static void replace(Path file, String text) throws IOException {
    Path partial = PartialFile.of(file);

    Files.write(partial, text.getBytes(UTF_8));
    Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
