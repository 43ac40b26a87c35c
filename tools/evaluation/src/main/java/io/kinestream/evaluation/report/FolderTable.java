package io.kinestream.evaluation.report;

import io.kinestream.evaluation.metrics.Figure;
import io.kinestream.evaluation.metrics.Judging;
import io.kinestream.evaluation.metrics.Mistake;
import io.kinestream.evaluation.metrics.Scorecard;
import io.kinestream.evaluation.run.CandidateScores;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * A candidate's live figures for each folder of the data, as the page and the terminal show them.
 */
public record FolderTable(List<String> headings, List<List<String>> rows) {
  /** A row for each folder, and one of their means if there are several. */
  public static FolderTable of(CandidateScores scored, Judging judging) {
    List<Map.Entry<String, ToDoubleFunction<Scorecard>>> columns = new ArrayList<>();
    columns.add(Map.entry("live acc", Figure.LIVE_ACCURACY::of));
    columns.add(Map.entry("balanced", Figure.BALANCED_ACCURACY::of));
    Mistake mistake = judging.mistake();
    if (mistake != null) {
      columns.add(Map.entry("mistaken", mistake::share));
    }
    for (String label : scored.pooled().samples().labels()) {
      columns.add(Map.entry(label, scorecard -> scorecard.samples().recall(label)));
    }
    BiFunction<String, ToDoubleFunction<ToDoubleFunction<Scorecard>>, List<String>> row =
        (name, value) ->
            Stream.concat(
                    Stream.of(name),
                    columns.stream()
                        .map(column -> NumberText.text(value.applyAsDouble(column.getValue()), 3)))
                .toList();
    List<List<String>> rows = new ArrayList<>();
    scored
        .folders()
        .forEach(
            (folder, scorecard) ->
                rows.add(row.apply(folder, figure -> figure.applyAsDouble(scorecard))));
    if (rows.size() > 1) {
      rows.add(row.apply("mean", scored::folderMean));
    }
    return new FolderTable(
        Stream.concat(Stream.of("folder"), columns.stream().map(Map.Entry::getKey)).toList(), rows);
  }
}
