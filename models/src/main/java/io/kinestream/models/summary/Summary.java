package io.kinestream.models.summary;

import java.util.List;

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
    List<Long> covered) {
  /** How often one activity gave way to another. */
  public record Change(String from, String to, long count) {}

  public long transitions() {
    return changes.stream().mapToLong(Change::count).sum();
  }
}
