package io.kinestream.evaluation.run;

import io.kinestream.evaluation.disturb.Disturbance;
import io.kinestream.evaluation.metrics.Confusion;
import io.kinestream.evaluation.plan.Candidate;
import io.kinestream.evaluation.plan.Corpus;
import io.kinestream.evaluation.plan.Fold;
import io.kinestream.evaluation.plan.GivenModel;
import io.kinestream.evaluation.plan.Protocol;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a reader of an evaluation's figures must know, as sentences. */
final class Caveats {
  private static final int MAX_NAMED = 8;

  private final Set<String> notices = new LinkedHashSet<>();

  private Caveats() {}

  /** The caveats of an evaluation that was to run the {@code chosen} folds. */
  static List<String> of(
      Protocol protocol, Corpus corpus, List<Fold> chosen, List<CandidateScores> scores) {
    Caveats caveats = new Caveats();
    if (protocol.split().leaks()) {
      caveats.notices.add(
          "This split leaks: neighbouring windows share samples and fall on both sides, so its figures overstate what a model does on new recordings.");
    }
    for (Fold fold : chosen) {
      if (scores.get(0).folds().stream().noneMatch(run -> run.fold().number() == fold.number())) {
        caveats.notices.add(
            "Fold "
                + fold.number()
                + " was left out, because its training data has fewer than two activities.");
      }
    }
    scores.forEach(scored -> caveats.about(scored, corpus));
    return List.copyOf(caveats.notices);
  }

  private void about(CandidateScores scored, Corpus corpus) {
    Candidate candidate = scored.candidate();
    GivenModel given = candidate.model();
    for (FoldScore fold : scored.folds()) {
      String missing = String.join(", ", fold.missingFromTraining());
      if (!missing.isEmpty() && candidate.predictions() != null) {
        if (!fold.facts().labels().isEmpty()) {
          notices.add(
              candidate.base()
                  + " never answers "
                  + missing
                  + " in fold "
                  + fold.fold().number()
                  + ", so those samples all count as wrong. --label-map renames or drops them; its answers are "
                  + String.join(", ", fold.facts().labels())
                  + ".");
        }
      } else if (!missing.isEmpty()) {
        notices.add(
            given == null
                ? "Fold "
                    + fold.fold().number()
                    + " has no training data for "
                    + missing
                    + ", whose test samples all count as wrong."
                : candidate.base()
                    + " has no label "
                    + missing
                    + ", so those samples all count as wrong. --label-map renames or drops them; the model has "
                    + String.join(", ", fold.facts().labels())
                    + ".");
      }
      Stream.concat(fold.facts().training().notices().stream(), fold.facts().notices().stream())
          .forEach(notice -> notices.add(candidate.base() + ": " + notice));
    }
    if (candidate.predictions() != null) {
      aboutPredictions(scored);
      return;
    }
    if (given != null) {
      aboutSubjects(candidate.base(), given, List.copyOf(scored.subjects().keySet()));
    }
    List<String> used =
        given != null
            ? given.pipeline().schema().channels()
            : candidate.recipe().channels().isEmpty()
                ? corpus.channels()
                : candidate.recipe().channels();
    for (Disturbance disturbance : candidate.disturbances()) {
      if (!disturbance.changes(used)) {
        notices.add(
            disturbance.key()
                + " changes none of the channels that "
                + candidate.base()
                + " uses, going by their names.");
      }
    }
    if (scored.pooled().windows().total() == 0) {
      notices.add(
          scored.name()
              + " made no decision on a labelled sample. The recordings may be shorter than its window.");
    }
  }

  private void aboutPredictions(CandidateScores scored) {
    Confusion samples = scored.pooled().samples();
    long unanswered =
        samples.labels().stream()
            .mapToLong(label -> samples.count(label, Confusion.NO_ANSWER))
            .sum();
    List<FoldScore.Tested> tested =
        scored.folds().stream().flatMap(fold -> fold.recordings().stream()).toList();
    long silent =
        tested.stream().filter(recording -> recording.scorecard().windows().total() == 0).count();
    if (unanswered > 0) {
      notices.add(
          String.format(
              Locale.ROOT,
              "%s has no answer within the 5 s before %.2f%% of the judged samples, which count as wrong in the live figures.%s The figures per window cover only the answers that it has.",
              scored.name(),
              100.0 * unanswered / samples.total(),
              silent == 0
                  ? ""
                  : " It has none for "
                      + silent
                      + " of the "
                      + tested.size()
                      + " test recordings."));
    }
    notices.add(
        scored.name()
            + " was predicted elsewhere. Nothing here shows that the test subjects were new to it, or that an answer used no later sample.");
  }

  private void aboutSubjects(String name, GivenModel model, List<String> tested) {
    List<String> seen = model.trainedOn(tested);
    if (!seen.isEmpty()) {
      notices.add(
          name
              + " was trained on "
              + seen.size()
              + " of the "
              + tested.size()
              + " test subjects, going by their names ("
              + seen.stream().limit(MAX_NAMED).collect(Collectors.joining(", "))
              + (seen.size() > MAX_NAMED ? ", ..." : "")
              + "), so its figures are better than for new wearers.");
    }
    if (!model.pipeline().stored().namesAllSubjects()) {
      notices.add(
          name
              + " was imported without --trained-on, so its network may have learnt from any of the test subjects.");
    }
    String origin = model.pipeline().stored().provenance().adaptedFrom();
    if (!origin.isEmpty()) {
      notices.add(
          name + " was adapted from " + origin + ", whose training subjects it does not list.");
    }
  }
}
