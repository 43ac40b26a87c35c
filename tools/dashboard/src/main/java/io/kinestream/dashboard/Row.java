package io.kinestream.dashboard;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.models.Activity;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** A subject as it is at one moment. */
public record Row(Subject subject, Track track, long quietMillis, boolean silent) {
  /** How much of the motion units and gait events the page draws. */
  private static final long GAIT_MICROS = 6_000_000;

  boolean matches(Query query) {
    return (query.status().equals("all") || query.status().equals("silent") == silent)
        && (query.label() == 0 || (!silent && query.label() == track.label()))
        && (query.model().isEmpty() || query.model().equals(track.latest().model()))
        && (query.search().isEmpty()
            || subject.name().toLowerCase(Locale.ROOT).contains(query.search()));
  }

  static Comparator<Row> order(String sort) {
    Comparator<Row> byName = Comparator.comparing(row -> row.subject.sortKey());
    return switch (sort) {
      case "confidence" ->
          Comparator.comparing(Row::silent)
              .thenComparingDouble(row -> row.track.latest().confidence())
              .thenComparing(byName);
      case "silence" ->
          Comparator.<Row>comparingLong(row -> row.silent ? -row.quietMillis : 0)
              .thenComparing(byName);
      default -> byName;
    };
  }

  /** Times are written as seconds before the newest result, on the stream's clock. */
  void write(ObjectNode json, int seconds, NameTable units) {
    Activity latest = track.latest();
    int cells = (int) (seconds * 1_000_000L / Track.CELL_MICROS);
    json.put("subject", subject.name())
        .put("session", latest.stream().session())
        .put("model", latest.model())
        .put("time_ms", latest.timeMicros() / 1000)
        .put("label", track.label())
        .put("confidence", latest.confidence())
        .put("unit", latest.unit())
        .put("silent", silent)
        .put("quiet_s", quietMillis / 1000)
        .put("labels", track.labels(cells))
        .put("percents", track.percents(cells));
    latest.quality().forEach(json.putArray("quality")::add);
    ArrayNode totals = json.putArray("activity_s");
    Arrays.stream(subject.activityMicros()).forEach(micros -> totals.add(micros / 1e6));

    ArrayNode changes = json.putArray("transitions");
    for (Subject.Change change : subject.changes()) {
      if (isRecent(change.session(), change.onsetMicros(), Track.SPAN_MICROS)) {
        changes
            .addObject()
            .put("ago_s", ago(change.onsetMicros()))
            .put("from", change.from())
            .put("to", change.to())
            .put("confidence", change.confidence());
      }
    }
    ArrayNode steps = json.putArray("steps");
    for (Subject.Step step : subject.steps()) {
      if (isRecent(step.session(), step.timeMicros(), GAIT_MICROS)) {
        steps
            .addObject()
            .put("ago_s", ago(step.timeMicros()))
            .put("heel", step.heelContact())
            .put("left", step.left())
            .put("right", step.right())
            .put("label", step.label());
      }
    }
    ArrayNode phases = json.putArray("phases");
    List<Track.Phase> all = track.phases();
    for (int i = 0; i < all.size(); i++) {
      Track.Phase phase = all.get(i);
      long end = i + 1 < all.size() ? all.get(i + 1).timeMicros() : latest.timeMicros();
      if (phase.unit() != 0 && latest.timeMicros() - end < GAIT_MICROS) {
        phases
            .addObject()
            .put("from_s", ago(phase.timeMicros()))
            .put("to_s", ago(end))
            .put("number", phase.unit())
            .put("unit", units.name(phase.unit()));
      }
    }
  }

  private boolean isRecent(int session, long timeMicros, long spanMicros) {
    long age = track.latest().timeMicros() - timeMicros;
    return session == track.latest().stream().session().hashCode() && age >= 0 && age <= spanMicros;
  }

  private double ago(long timeMicros) {
    return (track.latest().timeMicros() - timeMicros) / 1e6;
  }
}
