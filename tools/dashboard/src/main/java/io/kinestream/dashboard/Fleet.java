package io.kinestream.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.models.Activity;
import io.kinestream.models.Intent;
import io.kinestream.models.Result;
import io.kinestream.models.Transition;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.wire.results.SummaryReader;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * What the result topics have said lately, in bounded memory. One thread adds to it while others
 * take views, whose size does not grow with the fleet.
 */
final class Fleet {
  /** Beyond this, the subject that was heard from longest ago is forgotten. */
  static final int MAX_SUBJECTS = 20_000;

  /** A timeline's cell holds its label in a byte. */
  static final int MAX_LABELS = 255;

  private static final int MAX_UNITS = 4096;
  private static final int SILENT_LISTED = 50;
  private static final int MODELS_LISTED = 50;

  private final long silenceMillis;
  private final Map<String, Subject> subjects = new LinkedHashMap<>(1024, 0.75f, true);
  private final Map<String, RecentDays> days = new LinkedHashMap<>(1024, 0.75f, true);
  private final NameTable labels = new NameTable(MAX_LABELS);
  private final NameTable units = new NameTable(MAX_UNITS);
  private final long[] activityMicros = new long[MAX_LABELS + 1];
  private final Rejections rejections = new Rejections();
  private final EventRate rate = new EventRate();
  private long sinceMillis = Long.MAX_VALUE;
  private long forgotten;
  private long unreadable;
  private String trouble = "";

  Fleet(Duration silence) {
    silenceMillis = silence.toMillis();
  }

  synchronized void add(Result result, long heardMillis) {
    rate.count(heardMillis);
    sinceMillis = Math.min(sinceMillis, heardMillis);
    Subject subject = subjects.computeIfAbsent(result.stream().subject(), Subject::new);
    if (subjects.size() > MAX_SUBJECTS) {
      subjects.remove(subjects.keySet().iterator().next());
      forgotten++;
    }
    Runnable adding =
        switch (result.kind()) {
          case ACTIVITY -> () -> add(subject, (Activity) result, heardMillis);
          case TRANSITION -> () -> add(subject, (Transition) result);
          case INTENT -> () -> add(subject, (Intent) result);
        };
    adding.run();
  }

  private void add(Subject subject, Activity activity, long heardMillis) {
    String unit = activity.unit();
    subject.add(
        activity,
        labels.number(activity.activity()),
        unit == null ? 0 : units.number(unit),
        heardMillis,
        activityMicros);
  }

  private void add(Subject subject, Transition change) {
    subject.add(
        new Subject.Change(
            change.stream().session().hashCode(),
            change.onsetMicros(),
            labels.number(change.from()),
            labels.number(change.to()),
            (float) change.confidence()));
  }

  private void add(Subject subject, Intent intent) {
    subject.add(
        new Subject.Step(
            intent.stream().session().hashCode(),
            intent.timeMicros(),
            intent.event().equals("heel_contact"),
            intent.side().equals("left"),
            intent.side().equals("right"),
            labels.number(intent.activity())));
  }

  /**
   * Takes a record of the summaries topic. A change of the job's zone starts a subject's days anew.
   */
  synchronized void addSummary(JsonNode summary, PeriodUnit unit, ZoneId zone) {
    days.compute(
            summary.path("subject").asText(),
            (subject, known) ->
                known != null && known.zone().equals(zone) ? known : new RecentDays(zone))
        .add(
            unit,
            summary.path("start_us").longValue(),
            SummaryReader.totals(summary, name -> labels.name(labels.number(name))));
    if (days.size() > MAX_SUBJECTS) {
      days.remove(days.keySet().iterator().next());
    }
  }

  synchronized void addRejection(String reason, String detail) {
    rejections.add(reason, detail);
  }

  /** Counts a record of a result topic that is not a result. */
  synchronized void addUnreadable() {
    unreadable++;
  }

  /** Sets what the page says is wrong with the feed; empty if nothing is. */
  synchronized void setTrouble(String message) {
    trouble = message;
  }

  synchronized ObjectNode view(Query query, long nowMillis) {
    List<Row> rows = new ArrayList<>(subjects.size());
    int[] doing = new int[labels.size()];
    for (Subject subject : subjects.values()) {
      Track track = subject.shown();
      if (track != null) {
        long quiet = Math.max(0, nowMillis - subject.heardMillis());
        rows.add(new Row(subject, track, quiet, quiet > silenceMillis));
        doing[quiet > silenceMillis ? 0 : track.label()]++;
      }
    }
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("trouble", trouble)
            .put("live", rows.size() - doing[0])
            .put("silent", doing[0])
            .put("silence_s", silenceMillis / 1000.0)
            .put("forgotten", forgotten)
            .put("unreadable", unreadable)
            .put("results_per_s", rate.perSecond(nowMillis))
            .put("since_ms", Math.min(sinceMillis, nowMillis))
            .put("seconds", query.seconds());
    ArrayNode activities = json.putArray("activities");
    for (int label = 1; label < labels.size(); label++) {
      activities
          .addObject()
          .put("label", label)
          .put("name", labels.name(label))
          .put("now", doing[label])
          .put("seconds", activityMicros[label] / 1e6);
    }
    ArrayNode silent = json.putArray("silent_subjects");
    rows.stream()
        .filter(Row::silent)
        .sorted(Comparator.comparingLong(Row::quietMillis))
        .limit(SILENT_LISTED)
        .forEach(
            row ->
                silent
                    .addObject()
                    .put("subject", row.subject().name())
                    .put("quiet_s", row.quietMillis() / 1000)
                    .put("label", row.track().label()));
    rejections.write(json.putArray("rejections"));
    RecentDays.writeColumns(json.putArray("measures"));
    writeModels(json, rows);
    writePage(json, rows, query, nowMillis);
    return json;
  }

  /** The models of the subjects' newest results, with the most used first. */
  private static void writeModels(ObjectNode json, List<Row> rows) {
    Map<String, Long> counts =
        rows.stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.track().latest().model(), TreeMap::new, Collectors.counting()));
    ArrayNode models = json.put("model_count", counts.size()).putArray("models");
    counts.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .limit(MODELS_LISTED)
        .forEach(
            entry ->
                models.addObject().put("model", entry.getKey()).put("subjects", entry.getValue()));
  }

  private void writePage(ObjectNode json, List<Row> all, Query query, long nowMillis) {
    List<Row> matching =
        all.stream().filter(row -> row.matches(query)).sorted(Row.order(query.sort())).toList();
    int page = Math.min(query.page(), Math.max(0, matching.size() - 1) / Query.PAGE_ROWS);
    int first = page * Query.PAGE_ROWS;
    ArrayNode rows =
        json.put("matching", matching.size())
            .put("page", page)
            .put("first", first)
            .putArray("rows");
    for (Row row : matching.subList(first, Math.min(matching.size(), first + Query.PAGE_ROWS))) {
      ObjectNode written = rows.addObject();
      row.write(written, query.seconds(), units);
      ArrayNode list = written.putArray("days");
      Optional.ofNullable(days.get(row.subject().name()))
          .ifPresent(recent -> recent.write(list, labels, nowMillis));
    }
  }
}
