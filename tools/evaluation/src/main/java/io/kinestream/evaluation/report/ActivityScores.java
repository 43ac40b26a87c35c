package io.kinestream.evaluation.report;

import io.kinestream.evaluation.metrics.Confusion;
import io.kinestream.evaluation.run.CandidateScores;
import io.kinestream.web.markup.PageTable.Cell;
import java.util.List;
import java.util.stream.Stream;

/** The table that sets candidates side by side for each activity, as in an ablation of sensors. */
final class ActivityScores {
  private ActivityScores() {}

  static void write(Page page, List<CandidateScores> scores) {
    if (scores.size() < 2) {
      return;
    }
    List<String> labels =
        scores.stream()
            .flatMap(scored -> scored.pooled().samples().labels().stream())
            .distinct()
            .toList();
    page.element("h3", "", "F1 of each activity");
    page.table(
        Stream.concat(Stream.of("Recipe"), labels.stream()).toList(),
        scores.stream().map(scored -> row(scored, labels)).toList());
  }

  private static List<Cell> row(CandidateScores scored, List<String> labels) {
    Confusion samples = scored.pooled().samples();
    return Stream.concat(
            Stream.of(Cell.words(scored.name())),
            labels.stream().map(label -> Page.number(samples.f1(label), 3)))
        .toList();
  }
}
