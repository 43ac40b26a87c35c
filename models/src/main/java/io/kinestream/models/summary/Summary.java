package io.kinestream.models.summary;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * All that is known so far of a subject's period, over all sessions. It replaces any summary of the
 * same subject and period with a lower revision. The activities' times, less the overlap, plus the
 * time without data, make the period's length.
 *
 * @param revision 1 for the period's first summary
 * @param overlapMicros the time counted again, as when sessions ran side by side or a clock was
 *     reset
 * @param movement null if no result of the period had measures
 */
public record Summary(
    String subject,
    CalendarPeriod period,
    int revision,
    Map<String, Long> activityMicros,
    List<Change> changes,
    long noDataMicros,
    long overlapMicros,
    @Nullable MovementTotals movement) {
  public Summary(
      String subject,
      CalendarPeriod period,
      int revision,
      Map<String, Long> activityMicros,
      List<Change> changes,
      long noDataMicros,
      long overlapMicros) {
    this(subject, period, revision, activityMicros, changes, noDataMicros, overlapMicros, null);
  }

  /** The activities' times without the time in which the device was not worn. */
  public Map<String, Long> wornActivityMicros() {
    Map<String, Long> worn = new TreeMap<>(activityMicros);
    if (movement != null) {
      movement
          .notWornMicros()
          .forEach((activity, micros) -> worn.merge(activity, -micros, Long::sum));
    }
    worn.values().removeIf(micros -> micros <= 0);
    return worn;
  }

  /** How often one activity gave way to another. */
  public record Change(String from, String to, long count) {}

  public long transitions() {
    return changes.stream().mapToLong(Change::count).sum();
  }
}
