package io.kinestream.evaluation.report;

import io.kinestream.evaluation.metrics.IntentTally;
import io.kinestream.evaluation.plan.Candidate;
import io.kinestream.evaluation.plan.ChannelSubsets;
import io.kinestream.evaluation.run.CandidateScores;
import io.kinestream.models.methods.intent.gait.Shanks;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A row of the table of intent errors by sensor kind and by the side of the sensors relative to the
 * leg whose event it is.
 *
 * @param name the candidates' name without their side
 * @param set ipsilateral, contralateral or bilateral
 */
public record Laterality(
    String name,
    String sensors,
    String set,
    IntentTally errors,
    Map<String, IntentTally> subjects) {
  private static final List<String> SETS = List.of("ipsilateral", "contralateral", "bilateral");

  /** The table, which is empty unless a recipe with intents ran on channel subsets. */
  public static List<Laterality> of(List<CandidateScores> scores) {
    Map<String, List<Laterality>> groups = new LinkedHashMap<>();
    for (CandidateScores scored : scores) {
      Candidate candidate = scored.candidate();
      Map<String, String> choices = candidate.choices();
      if (candidate.hasIntents()
          && (choices.containsKey(Candidate.SIDE) || choices.containsKey(Candidate.SENSORS))) {
        String sensors = choices.getOrDefault(Candidate.SENSORS, ChannelSubsets.ALL);
        String side = choices.getOrDefault(Candidate.SIDE, ChannelSubsets.BOTH);
        List<Laterality> rows =
            groups.computeIfAbsent(
                candidate.nameWithout(Candidate.SIDE),
                name ->
                    SETS.stream()
                        .map(
                            set ->
                                new Laterality(
                                    name, sensors, set, new IntentTally(), new TreeMap<>()))
                        .toList());
        for (String leg :
            side.equals(ChannelSubsets.BOTH)
                ? List.of("left", "right", Shanks.UNKNOWN_SIDE)
                : List.of("left", "right")) {
          int set = side.equals(ChannelSubsets.BOTH) ? 2 : side.equals(leg) ? 0 : 1;
          Laterality row = rows.get(set);
          row.errors.addAll(scored.pooled().intents(leg));
          scored
              .subjects()
              .forEach(
                  (subject, card) ->
                      row.subjects
                          .computeIfAbsent(subject, name -> new IntentTally())
                          .addAll(card.intents(leg)));
        }
      }
    }
    return groups.values().stream()
        .flatMap(List::stream)
        .filter(row -> row.errors.confusion().total() > 0)
        .toList();
  }
}
