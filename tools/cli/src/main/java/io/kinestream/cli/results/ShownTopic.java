package io.kinestream.cli.results;

import io.kinestream.models.InputException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The topics that tail prints, and their columns. */
enum ShownTopic {
  ACTIVITIES("activity confidence unit quality", "model time_us"),
  TRANSITIONS("from to confidence", "model time_us onset_us"),
  INTENTS("event side activity confidence", "horizon model time_us"),
  BOUTS("activity duration_s mean_confidence next", "model start_us end_us"),
  SUMMARIES(
      "local_start subject period revision transitions no_data_s",
      "overlap_s zone start_us end_us"),
  REJECTED("subject reason topic partition offset detail", "payload");

  private final String essentials;
  private final String particulars;

  ShownTopic(String essentials, String particulars) {
    this.essentials = essentials;
    this.particulars = particulars;
  }

  /** The topic that a user means, with or without its prefix. */
  static ShownTopic named(String name, String prefix) {
    return Arrays.stream(values())
        .filter(topic -> name.equals(topic.toString()) || name.equals(prefix + "." + topic))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "The topic must be one of "
                        + Arrays.toString(values())
                        + ", not \""
                        + name
                        + "\". Give another prefix with --topic-prefix."));
  }

  /** The columns, with or without those that would only crowd a terminal. */
  List<Column> columns(boolean complete, ZoneId zone) {
    List<Column> columns = new ArrayList<>();
    if (this != SUMMARIES && this != REJECTED) {
      columns.add(
          this == BOUTS
              ? Column.clock("start", "start_us", zone)
              : Column.clock("time", "time_us", zone));
      columns.addAll(Column.fields("subject", "session"));
    }
    columns.addAll(
        Column.fields((complete ? essentials + " " + particulars : essentials).split(" ", -1)));
    return columns;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
