package io.kinestream.cli.models;

import io.kinestream.cli.common.TextTable;
import io.kinestream.models.summary.Bout;
import java.util.Comparator;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Adds up the time spent in each activity, for the table that ends recognize. */
final class ActivityTimes implements Consumer<Bout> {
  private final Map<String, LongSummaryStatistics> micros = new TreeMap<>();

  @Override
  public void accept(Bout bout) {
    micros
        .computeIfAbsent(bout.activity(), activity -> new LongSummaryStatistics())
        .accept(bout.durationMicros());
  }

  /** A row for each activity, the longest first. */
  TextTable table() {
    long total =
        Math.max(1, micros.values().stream().mapToLong(LongSummaryStatistics::getSum).sum());
    TextTable table = new TextTable(1).add("activity", "time", "share", "bouts", "longest");
    micros.entrySet().stream()
        .sorted(Comparator.comparingLong(activity -> -activity.getValue().getSum()))
        .forEach(
            activity -> {
              LongSummaryStatistics bouts = activity.getValue();
              table.add(
                  activity.getKey(),
                  clock(bouts.getSum()),
                  TextTable.fixed(100.0 * bouts.getSum() / total, 1) + "%",
                  Long.toString(bouts.getCount()),
                  clock(bouts.getMax()));
            });
    return table;
  }

  private static String clock(long micros) {
    long seconds = Math.round(micros / 1e6);
    return String.format(
        Locale.ROOT, "%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
  }
}
