package io.kinestream.evaluation.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.evaluation.metrics.Confusion;
import io.kinestream.evaluation.metrics.Figure;
import io.kinestream.evaluation.metrics.IntentTally;
import io.kinestream.evaluation.metrics.Judging;
import io.kinestream.evaluation.metrics.Mistake;
import io.kinestream.evaluation.metrics.Scorecard;
import io.kinestream.evaluation.plan.Candidate;
import io.kinestream.evaluation.plan.Corpus;
import io.kinestream.evaluation.plan.Fold;
import io.kinestream.evaluation.plan.Protocol;
import io.kinestream.evaluation.run.CandidateScores;
import io.kinestream.evaluation.run.FoldScore;
import io.kinestream.evaluation.run.Outcome;
import io.kinestream.evaluation.run.PairedTest;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Builds metrics.json, whose fields docs/evaluation.md lists. */
final class MetricsJson {
  private static final int FORMAT_VERSION = 1;
  private static final ObjectMapper JSON = new ObjectMapper();

  private MetricsJson() {}

  static String of(Outcome outcome, List<String> charts) {
    ObjectNode root = JSON.createObjectNode().put("format_version", FORMAT_VERSION);
    Corpus corpus = outcome.corpus();
    ObjectNode data =
        root.putObject("data")
            .put("name", outcome.data())
            .put("digest", corpus.digest())
            .put("recordings", corpus.entries().size());
    data.putPOJO("subjects", corpus.subjects()).putPOJO("labels", corpus.labels());
    Protocol protocol = outcome.protocol();
    root.putObject("split")
        .put("name", protocol.split().name())
        .put("description", protocol.split().description())
        .put("leaks", protocol.split().leaks())
        .put("folds", outcome.splitFolds())
        .put("folds_run", outcome.foldsRun());
    root.put("seed", protocol.seed())
        .put("via", outcome.via())
        .put("margin_ms", protocol.judging().marginMicros() / 1000)
        .put("settle_ms", protocol.judging().settleMicros() / 1000)
        .put("intent_truth", corpus.hasTriggers() ? "triggers" : "labels")
        .putPOJO("judged", protocol.judging().labels())
        .putPOJO("notices", outcome.notices());
    ArrayNode results = root.putArray("results");
    outcome.scores().forEach(scored -> writeScores(results.addObject(), scored, protocol));
    ArrayNode tests = root.putArray("paired_tests");
    for (PairedTest test : outcome.pairedTests()) {
      tests
          .addObject()
          .put("name", test.candidate())
          .put("baseline", test.baseline())
          .put("figure", test.figure().key())
          .put("subjects", test.subjects())
          .put("difference", share(test.difference()))
          .put("ci95_low", share(test.difference() - test.halfWidth()))
          .put("ci95_high", share(test.difference() + test.halfWidth()))
          .put("p", NumberText.rounded(test.p(), 6))
          .put("p_holm", NumberText.rounded(test.pHolm(), 6));
    }
    ArrayNode sets = root.putArray("intent_sets");
    for (Laterality row : Laterality.of(outcome.scores())) {
      ObjectNode set =
          sets.addObject()
              .put("name", row.name())
              .put("sensors", row.sensors())
              .put("set", row.set());
      intents(set, row.errors());
      ObjectNode subjects = set.putObject("subjects");
      row.subjects()
          .forEach(
              (subject, errors) ->
                  subjects
                      .putObject(subject)
                      .put(Figure.INTENT_ERROR.key(), share(errors.error()))
                      .put(Figure.INTENT_STEADY_STATE_ERROR.key(), share(errors.steadyError()))
                      .put(
                          Figure.INTENT_TRANSITIONAL_ERROR.key(),
                          share(errors.transitionalError())));
    }
    return root.putPOJO("charts", charts).toPrettyString() + "\n";
  }

  private static void writeScores(ObjectNode json, CandidateScores scored, Protocol protocol) {
    Candidate candidate = scored.candidate();
    Scorecard pooled = scored.pooled();
    json.put("name", scored.name())
        .put("recipe", candidate.base())
        .putPOJO("choices", candidate.choices())
        .put("disturbance", candidate.disturbances().isEmpty() ? null : candidate.disturbance());
    figures(json.putObject("overall"), figure -> figure.of(pooled));
    figures(json.putObject("mean"), scored::mean);
    figures(json.putObject("deviation"), scored::deviation);
    ObjectNode subjects = json.putObject("subjects");
    scored
        .subjects()
        .forEach(
            (subject, tally) -> figures(subjects.putObject(subject), figure -> figure.of(tally)));
    live(json, pooled, protocol.judging());
    folders(json, scored, protocol.judging());
    confusion(json.putObject("windows"), pooled.windows());
    ArrayNode transitions = json.putArray("transitions");
    pooled
        .changesByKind()
        .forEach(
            (kind, tally) ->
                transitions
                    .addObject()
                    .put("from", kind.from())
                    .put("to", kind.to())
                    .put("changes", tally.changes())
                    .put("hits", tally.hits())
                    .put("false_alarms", tally.falseAlarms())
                    .put("median_delay_ms", NumberText.rounded(tally.medianDelayMillis(), 0)));
    ArrayNode bins = json.putArray("calibration");
    pooled
        .calibration()
        .bins()
        .forEach(
            bin ->
                bins.addObject()
                    .put("count", bin.count())
                    .put("confidence", share(bin.confidence()))
                    .put("accuracy", share(bin.accuracy())));
    if (candidate.hasIntents()) {
      ObjectNode intents = json.putObject("intents").put("horizon", candidate.horizon());
      intents(intents, pooled.intents());
      intents.put("changes_with_lead", pooled.changesWithLead());
      confusion(intents, pooled.intents().confusion());
    }
    CandidateScores.Cost cost = scored.cost();
    json.putObject("cost")
        .put("parameters", NumberText.rounded(cost.parameters(), 0))
        .put("model_bytes", NumberText.rounded(cost.modelBytes(), 0))
        .put("training_cpu_seconds", NumberText.rounded(cost.trainingSeconds(), 1))
        .put("us_per_window", NumberText.rounded(cost.microsPerWindow(), 1))
        .put("times_real_time", NumberText.rounded(cost.timesRealTime(), 0));
    ArrayNode folds = json.putArray("folds");
    scored.folds().forEach(fold -> fold(folds.addObject(), fold));
    json.set(
        "settings",
        candidate.predictions() != null
            ? null
            : candidate.recipe().after(protocol.labelMap()).tree());
  }

  private static void live(ObjectNode json, Scorecard scorecard, Judging judging) {
    confusion(json.putObject("live"), scorecard.samples());
    counts(json.putObject("by_written_label"), scorecard.byWrittenLabel());
    Mistake mistake = judging.mistake();
    json.put("mistaken", mistake == null ? null : share(mistake.share(scorecard)));
  }

  private static void folders(ObjectNode json, CandidateScores scored, Judging judging) {
    ObjectNode folders = json.putObject("folders");
    scored
        .folders()
        .forEach(
            (name, scorecard) -> {
              ObjectNode folder = folders.putObject(name);
              figures(folder.putObject("overall"), figure -> figure.of(scorecard));
              live(folder, scorecard, judging);
            });
    figures(json.putObject("folder_mean"), figure -> scored.folderMean(figure::of));
  }

  private static void fold(ObjectNode json, FoldScore score) {
    Fold fold = score.fold();
    json.put("fold", fold.number())
        .putPOJO("training_subjects", Fold.subjects(fold.training()))
        .putPOJO("test_subjects", Fold.subjects(fold.test()))
        .putPOJO("missing_from_training", score.missingFromTraining())
        .putPOJO("missing_from_test", score.missingFromTest())
        .put("model", score.facts().model())
        .put("model_file", inFolds(score.modelFile()))
        .put("results_file", inFolds(score.resultFile()))
        .put("reused", score.reused())
        .put("shared_stages", score.facts().training().sharedStages());
    Scorecard scorecard = score.scorecard();
    figures(json.putObject("overall"), figure -> figure.of(scorecard));
    json.putPOJO("curves", score.facts().training().curves());
  }

  private static @Nullable String inFolds(@Nullable Path file) {
    return file == null ? null : Report.FOLDS + "/" + file.getFileName();
  }

  private static void figures(ObjectNode json, ToDoubleFunction<Figure> value) {
    for (Figure figure : Figure.values()) {
      json.put(figure.key(), NumberText.rounded(value.applyAsDouble(figure), figure.decimals()));
    }
  }

  private static void confusion(ObjectNode json, Confusion confusion) {
    ObjectNode classes = json.putObject("classes");

    for (String label : confusion.labels()) {
      classes
          .putObject(label)
          .put("precision", share(confusion.precision(label)))
          .put("recall", share(confusion.recall(label)))
          .put("f1", share(confusion.f1(label)))
          .put("support", confusion.support(label));
    }
    counts(json.putObject("confusion"), confusion);
  }

  private static void counts(ObjectNode matrix, Confusion confusion) {
    for (String label : confusion.labels()) {
      ObjectNode row = matrix.putObject(label);
      confusion.answers().stream()
          .filter(answer -> confusion.count(label, answer) > 0)
          .forEach(answer -> row.put(answer, confusion.count(label, answer)));
    }
  }

  private static void intents(ObjectNode json, IntentTally intents) {
    json.put("steady_steps", intents.steadySteps())
        .put("transitional_steps", intents.transitionalSteps())
        .put("error", share(intents.error()))
        .put("steady_state_error", share(intents.steadyError()))
        .put("transitional_error", share(intents.transitionalError()));
  }

  private static @Nullable BigDecimal share(double value) {
    return NumberText.rounded(value, 4);
  }
}
