package io.kinestream.models.summary;

import io.kinestream.models.epochs.StudyValues;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * All that is known so far of a subject's period, over all sessions. It replaces any summary of the
 * same subject and period with a lower revision. The activities' times, less the overlap, plus the
 * time without data, make the period's length.
 *
 * @param revision 1 for the period's first summary
 * @param overlapMicros the time that other moments had as well, on a clock that was set back or
 *     that has no date
 * @param seenTwiceMicros the time that several recordings covered, of which one was counted
 * @param covered the start and then the end of each span with data; empty if they are not known
 * @param models those whose results were counted, as far as they are known
 * @param study none if nothing was measured, or the stints of some of its time are not known
 */
public record Summary(
    String subject,
    CalendarPeriod period,
    int revision,
    PeriodTotals totals,
    List<Change> changes,
    long noDataMicros,
    long overlapMicros,
    long seenTwiceMicros,
    List<Long> covered,
    List<String> models,
    StudyValues study) {
  /** How often one activity gave way to another. */
  public record Change(String from, String to, long count) {}

  /** Adds up shorter periods that lie within one. */
  public static Summary sum(CalendarPeriod period, List<Summary> parts) {
    Map<List<String>, Long> changes = new LinkedHashMap<>();
    parts.forEach(
        part ->
            part.changes.forEach(
                change -> changes.merge(List.of(change.from, change.to), change.count, Long::sum)));
    return new Summary(
        parts.get(0).subject,
        period,
        1,
        parts.stream().map(Summary::totals).reduce(PeriodTotals.NONE, PeriodTotals::plus),
        changes.entrySet().stream()
            .map(each -> new Change(each.getKey().get(0), each.getKey().get(1), each.getValue()))
            .toList(),
        period.lengthMicros() - parts.stream().mapToLong(Summary::dataMicros).sum(),
        parts.stream().mapToLong(Summary::overlapMicros).sum(),
        parts.stream().mapToLong(Summary::seenTwiceMicros).sum(),
        List.of(),
        parts.stream().flatMap(part -> part.models.stream()).distinct().sorted().toList(),
        StudyValues.sum(
            parts.stream().filter(part -> part.totals.knowsWear()).map(Summary::study).toList()));
  }

  /** The time that some result covers. */
  public long dataMicros() {
    return period.lengthMicros() - noDataMicros;
  }

  /** Whether it holds nothing, and so only withdraws the period's earlier summaries. */
  public boolean isEmpty() {
    return dataMicros() == 0 && changes.isEmpty() && totals.measures().isEmpty();
  }

  public long transitions() {
    return changes.stream().mapToLong(Change::count).sum();
  }
}
