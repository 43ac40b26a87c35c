package io.kinestream.rigs.benchmarks;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.TopicReader;
import io.kinestream.kafka.Topics;
import io.kinestream.models.Activity;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Result;
import io.kinestream.models.Transition;
import io.kinestream.models.store.ResultJson;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Checks what a job wrote, so that dropping work cannot look fast. It counts every wearer's
 * activities, and holds the results of three wearers against the in-process recogniser's.
 */
final class ResultAudit implements Consumer<ConsumerRecord<byte[], byte[]>> {
  private static final double CONFIDENCE_TOLERANCE = 1e-4;

  private final String activityTopic;
  private final int[] activities;
  private final Map<Integer, List<byte[]>> watched = new HashMap<>();
  private long records;
  private long bytes;

  ResultAudit(Topics topics, int wearers) {
    activityTopic = topics.activities();
    activities = new int[wearers];
    IntStream.of(0, wearers / 2, wearers - 1)
        .forEach(wearer -> watched.put(wearer, new ArrayList<>()));
  }

  /** Reads everything that was committed. */
  static ResultAudit of(KafkaConnection kafka, int wearers) {
    ResultAudit audit = new ResultAudit(kafka.topics(), wearers);
    try (TopicReader reader = TopicReader.fromStart(kafka, kafka.topics().results(), true)) {
      reader.readToEnd(audit);
    }
    return audit;
  }

  @Override
  public void accept(ConsumerRecord<byte[], byte[]> record) {
    int wearer = SimulatedFleet.wearer(record.key());
    records++;
    bytes += record.value().length;
    activities[wearer] += record.topic().equals(activityTopic) ? 1 : 0;
    List<byte[]> kept = watched.get(wearer);
    if (kept != null) {
      kept.add(record.value());
    }
  }

  long records() {
    return records;
  }

  int meanBytes() {
    return (int) Math.round((double) bytes / records);
  }

  void requireActivities(int each) {
    for (int wearer = 0; wearer < activities.length; wearer++) {
      if (activities[wearer] != each) {
        throw new IllegalStateException(
            "Wearer "
                + wearer
                + " has "
                + activities[wearer]
                + " activities instead of "
                + each
                + ".");
      }
    }
  }

  /** Requires the results that recognising each wearer's first packets in this process gives. */
  void requireResultsOf(SimulatedFleet fleet, int packets) {
    requireActivities(fleet.workload().hopsIn(packets));
    watched.forEach(
        (wearer, kept) -> {
          List<Result> expected = new ArrayList<>();
          try (Recognizer recognizer = fleet.pipeline().recognizer(expected::add, refusal -> {})) {
            IntStream.range(0, packets)
                .forEach(index -> recognizer.accept(fleet.packet(wearer, index, 1)));
          }
          Comparator<Result> byKind = Comparator.comparing(result -> result.getClass().getName());
          expected.sort(byKind);
          List<Result> actual = kept.stream().map(ResultJson::read).sorted(byKind).toList();
          if (actual.size() != expected.size()
              || !IntStream.range(0, actual.size())
                  .allMatch(i -> agree(actual.get(i), expected.get(i)))) {
            throw new IllegalStateException(
                "The results of wearer " + wearer + " are not those of the in-process recogniser.");
          }
        });
  }

  private static boolean agree(Result one, Result other) {
    return one.timeMicros() == other.timeMicros()
        && label(one).equals(label(other))
        && Math.abs(one.confidence() - other.confidence()) <= CONFIDENCE_TOLERANCE;
  }

  private static String label(Result result) {
    return result instanceof Transition change
        ? change.from() + ">" + change.to()
        : ((Activity) result).activity();
  }
}
