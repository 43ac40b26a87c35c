package io.kinestream.cli.models;

import io.kinestream.cli.common.SafeText;
import io.kinestream.cli.common.TextTable;
import io.kinestream.cli.common.Words;
import io.kinestream.datasets.survey.DataSummary;
import io.kinestream.datasets.survey.DataSummary.ChannelSummary;
import io.kinestream.datasets.survey.DataSummary.LabelSummary;
import io.kinestream.datasets.survey.DataSummary.SessionSummary;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What some recordings hold, as tables for a terminal. */
record DataText(DataSummary data) {
  private static final int MAX_LISTED = 30;

  String text() {
    Map<String, List<SessionSummary>> subjects =
        data.recordings().stream()
            .collect(
                Collectors.groupingBy(
                    SessionSummary::subject, LinkedHashMap::new, Collectors.toList()));
    TextTable overview =
        new TextTable(2)
            .add("Format", String.join("; ", data.formats()))
            .add(
                "Holds",
                Words.count(data.recordings().size(), "recording")
                    + " of "
                    + Words.count(subjects.size(), "subject")
                    + ", "
                    + Words.duration(seconds(data.recordings())))
            .add(
                "Starts",
                time(
                    data.recordings().stream()
                        .mapToLong(SessionSummary::startUs)
                        .min()
                        .orElseThrow()))
            .add("Gaps", gaps());
    List<String> parts =
        new ArrayList<>(
            List.of(overview.toString(), channelTable(), labelTable(), subjectTable(subjects)));
    if (!data.assumptions().isEmpty()) {
      parts.add(
          Stream.concat(
                  Stream.of("Assumed"),
                  data.assumptions().stream().map(sentence -> "- " + SafeText.visible(sentence)))
              .collect(Collectors.joining(System.lineSeparator())));
    }
    return String.join(System.lineSeparator().repeat(2), parts);
  }

  private static double seconds(List<SessionSummary> sessions) {
    return sessions.stream().mapToDouble(SessionSummary::seconds).sum();
  }

  /** A date, unless the clock seems to count from when the device was switched on. */
  private static String time(long micros) {
    return micros > 6e14
        ? Instant.EPOCH.plus(micros, ChronoUnit.MICROS).toString()
        : BigDecimal.valueOf(micros, 6).stripTrailingZeros().toPlainString() + " s";
  }

  private String gaps() {
    long count = data.recordings().stream().mapToLong(SessionSummary::gaps).sum();
    SessionSummary worst =
        Collections.max(
            data.recordings(), Comparator.comparingDouble(SessionSummary::longestGapSeconds));
    return count == 0
        ? "none"
        : count
            + "; the longest is "
            + Words.duration(worst.longestGapSeconds())
            + ", from "
            + time(worst.longestGapUs())
            + " in session "
            + worst.session()
            + " of "
            + worst.subject();
  }

  private String channelTable() {
    TextTable table =
        new TextTable(2)
            .add("Channel", "Unit", "Rate (Hz)", "Values", "Missing", "Min", "Mean", "Max");
    for (ChannelSummary channel : data.channels()) {
      List<Double> rates = channel.ratesHz();
      String rate =
          Words.number(rates.get(0))
              + (rates.size() > 1 ? " to " + Words.number(rates.get(rates.size() - 1)) : "");
      table.add(
          channel.name(),
          channel.unit().isEmpty() ? "not given" : channel.unit(),
          rate,
          Long.toString(channel.values()),
          Long.toString(channel.missing()),
          figure(channel.min()),
          figure(channel.mean()),
          figure(channel.max()));
    }
    return table.toString();
  }

  private static String figure(@Nullable Double value) {
    return value == null ? "-" : Words.number(value);
  }

  private String labelTable() {
    if (data.labels().stream().allMatch(label -> label.label().isEmpty())) {
      return "There are no labels: the data can be recognised, but not trained on (--labels, --label-column).";
    }
    double total = data.labels().stream().mapToDouble(LabelSummary::seconds).sum();
    TextTable table = new TextTable(1).add("Label", "Time", "Share", "Bouts");
    data.labels()
        .forEach(
            label ->
                table.add(
                    label.label().isEmpty() ? "(unlabelled)" : label.label(),
                    Words.duration(label.seconds()),
                    String.format(Locale.ROOT, "%.1f%%", 100 * label.seconds() / total),
                    Long.toString(label.bouts())));
    return table.toString();
  }

  private static String subjectTable(Map<String, List<SessionSummary>> subjects) {
    TextTable table = new TextTable(1).add("Subject", "Sessions", "Time", "Gaps");
    subjects.entrySet().stream()
        .limit(MAX_LISTED)
        .forEach(
            subject -> {
              List<SessionSummary> sessions = subject.getValue();
              table.add(
                  subject.getKey(),
                  Integer.toString(sessions.size()),
                  Words.duration(seconds(sessions)),
                  Long.toString(sessions.stream().mapToLong(SessionSummary::gaps).sum()));
            });
    return subjects.size() > MAX_LISTED
        ? table
            + System.lineSeparator()
            + "and "
            + (subjects.size() - MAX_LISTED)
            + " more (--json lists all)"
        : table.toString();
  }
}
