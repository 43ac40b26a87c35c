package io.kinestream.models.summary;

import java.util.List;

/**
 * All that is known so far of a subject's period, over all sessions. It replaces any summary of the
 * same subject and period with a lower revision. The activities' times, less the overlap, plus the
 * time without data, make the period's length.
 *
 * @param revision 1 for the period's first summary
 * @param overlapMicros the time counted again, as when sessions ran side by side or a clock was
 *     reset
 */
public record Summary(
    String subject,
    CalendarPeriod period,
    int revision,
    PeriodTotals totals,
    List<Change> changes,
    long noDataMicros,
    long overlapMicros) {
  /** How often one activity gave way to another. */
  public record Change(String from, String to, long count) {}

  public long transitions() {
    return changes.stream().mapToLong(Change::count).sum();
  }
}
