package io.kinestream.kafka.subjects;

import static java.util.Objects.requireNonNull;

import io.kinestream.kafka.KafkaAdmin;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.TopicFollower;
import io.kinestream.kafka.TopicReader;
import io.kinestream.kafka.Topics;
import io.kinestream.models.Alert;
import io.kinestream.models.InputException;
import io.kinestream.models.subjects.Erasure;
import io.kinestream.models.subjects.SubjectFacts;
import io.kinestream.models.subjects.SubjectSource;
import io.kinestream.wire.results.ResultJson;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The alerts that are open, as the alerts topic tells, in bounded memory. An id that has been
 * cleared stays so, in whatever order its records come. Any thread may use it.
 */
public final class OpenAlerts {
  /** Beyond either of these, the least urgent alert is left to the store. */
  static final int MAX_OPEN = 20_000;

  static final int MAX_OF_SUBJECT = 32;

  private static final int MAX_CLEARED = 20_000;
  private static final int MAX_SIGNALS = 100;
  private static final int MAX_RECORD_BYTES = 16 << 10;

  /** As the store lists them. */
  private static final Comparator<Alert> URGENT_FIRST =
      Comparator.comparing((Alert alert) -> alert.type().isOfFall())
          .thenComparingLong(Alert::onsetMicros)
          .reversed()
          .thenComparing(Alert::type)
          .thenComparing(Alert::id);

  private final Topics topics;
  private final SubjectFacts facts;
  private final Map<String, Written> open = new HashMap<>();
  private final NavigableSet<Alert> ranked = new TreeSet<>(URGENT_FIRST);
  private final Map<String, NavigableSet<Alert>> bySubject = new HashMap<>();
  private final Map<String, Written> cleared = new LinkedHashMap<>();
  private final Map<String, Alert.Signal> signals = new LinkedHashMap<>();
  private Set<Erasure> erasures = Set.of();
  private long factsVersion;

  private record Written(Alert alert, long timeMillis) {}

  /**
   * Open alerts without their signals: those of falls first, and the newest first.
   *
   * @param count how many are open, listed or not
   */
  public record Listing(List<Alert> first, long count) {
    public static final Listing NONE = new Listing(List.of(), 0);
  }

  public OpenAlerts(Topics topics, SubjectFacts facts) {
    this.topics = topics;
    this.facts = facts;
  }

  /**
   * Reads the whole topic before it returns, and then follows it. Falls and people's answers are
   * taken without waiting for their commit, since a job that restarts finds the same falls again.
   * It may never raise a silence again, or clear it, so the other kinds wait.
   *
   * @throws InputException if the brokers or the topic are not there
   */
  public SubjectSource.Following follow(KafkaConnection kafka) {
    // Alerts are rare, and a fetch that waits is answered as soon as one comes.
    KafkaConnection patient = kafka.withProperty("fetch.max.wait.ms", "500");
    Consumer<ConsumerRecord<byte[], byte[]>> all =
        record -> read(record.value()).ifPresent(alert -> add(alert, record.timestamp()));
    Consumer<ConsumerRecord<byte[], byte[]>> urgent =
        record ->
            read(record.value())
                .filter(alert -> alert.type().isOfFall() || isAnswer(alert))
                .ifPresent(alert -> add(alert, record.timestamp()));
    TopicReader committed = TopicReader.fromStart(patient, List.of(topics.alerts()), true);
    TopicReader early = null;
    try {
      committed.readSettled(all);
      early = new TopicReader(patient, committed.positions(), false);
      early.readToEnd(urgent);
    } catch (RuntimeException e) {
      committed.close();
      Optional.ofNullable(early).ifPresent(TopicReader::close);
      throw e instanceof KafkaException ? KafkaAdmin.explain(kafka, e) : e;
    }
    List<TopicFollower> followers =
        List.of(
            new TopicFollower("alerts", committed, all), new TopicFollower("falls", early, urgent));
    return () -> followers.forEach(TopicFollower::close);
  }

  private static boolean isAnswer(Alert alert) {
    return !alert.isRaised() && alert.clearedBy() != Alert.ClearedBy.DATA;
  }

  private static Optional<Alert> read(byte @Nullable [] record) {
    try {
      if (record != null
          && record.length <= MAX_RECORD_BYTES
          && ResultJson.readChecked(record) instanceof Alert alert) {
        return Optional.of(alert);
      }
    } catch (InputException notAnAlert) {
      LoggerFactory.getLogger(OpenAlerts.class).debug("A record was skipped.", notAnAlert);
    }
    return Optional.empty();
  }

  /** Takes records that this process has written, so that its next answer already has them. */
  public void addOwn(List<ProducerRecord<byte[], byte[]>> records) {
    records.stream()
        .filter(record -> record.topic().equals(topics.alerts()))
        .flatMap(record -> read(record.value()).stream())
        .forEach(alert -> add(alert, System.currentTimeMillis()));
  }

  /** Takes either record of an alert, with the time at which it was written. */
  public synchronized void add(Alert alert, long writtenMillis) {
    forgetErased();
    String id = alert.id();
    if (facts.hides(alert.stream().subject(), writtenMillis) || cleared.containsKey(id)) {
      return;
    }
    Written written = new Written(alert.withoutSignal(), writtenMillis);
    if (!alert.isRaised()) {
      remove(id);
      keep(cleared, id, written, MAX_CLEARED);
    } else if (open.putIfAbsent(id, written) == null) {
      Optional.ofNullable(alert.signal())
          .ifPresent(signal -> keep(signals, id, signal, MAX_SIGNALS));
      NavigableSet<Alert> own =
          bySubject.computeIfAbsent(alert.stream().subject(), name -> new TreeSet<>(URGENT_FIRST));
      own.add(written.alert);
      ranked.add(written.alert);
      if (own.size() > MAX_OF_SUBJECT) {
        remove(own.last().id());
      } else if (ranked.size() > MAX_OPEN) {
        remove(ranked.last().id());
      }
    }
  }

  private static <T> void keep(Map<String, T> newest, String id, T value, int most) {
    newest.put(id, value);
    if (newest.size() > most) {
      newest.remove(newest.keySet().iterator().next());
    }
  }

  private void remove(String id) {
    signals.remove(id);
    Written gone = open.remove(id);
    if (gone != null) {
      String subject = gone.alert.stream().subject();
      ranked.remove(gone.alert);
      requireNonNull(bySubject.get(subject)).remove(gone.alert);
      bySubject.remove(subject, Set.of());
    }
  }

  private void forgetErased() {
    if (factsVersion == facts.version()) {
      return;
    }
    factsVersion = facts.version();
    Set<Erasure> before = erasures;
    erasures = Set.copyOf(facts.erasures());
    if (!erasures.equals(before)) {
      Predicate<Written> erased =
          each -> facts.hides(each.alert.stream().subject(), each.timeMillis);
      cleared.values().removeIf(erased);
      open.values().stream().filter(erased).toList().forEach(each -> remove(each.alert.id()));
    }
  }

  /** A subject's open falls, and their {@code still_down} alerts. */
  public synchronized List<Alert> fallsOf(String subject) {
    forgetErased();
    NavigableSet<Alert> own = bySubject.get(subject);
    return own == null ? List.of() : own.stream().filter(alert -> alert.type().isOfFall()).toList();
  }

  /**
   * Lists the open alerts of a subject, or for null of the fleet.
   *
   * @param stored the store's, which lags, but has what the topic or this memory has dropped
   */
  public synchronized Listing list(@Nullable String subject, Listing stored, int limit) {
    forgetErased();
    List<Alert> all =
        new ArrayList<>(
            subject == null
                ? ranked
                : bySubject.getOrDefault(subject, new TreeSet<>(URGENT_FIRST)));
    long storedCount = stored.count;
    for (Alert alert : stored.first) {
      if (cleared.containsKey(alert.id())) {
        storedCount--;
      } else if (!open.containsKey(alert.id())) {
        all.add(alert.withoutSignal());
      }
    }
    return new Listing(
        all.stream().sorted(URGENT_FIRST).limit(limit).toList(), Math.max(all.size(), storedCount));
  }

  /** The record that raised an open alert, or the one that cleared it lately. */
  public synchronized Optional<Alert> find(String id) {
    forgetErased();
    return Optional.ofNullable(open.getOrDefault(id, cleared.get(id))).map(Written::alert);
  }

  /** The signal of one of the newest open falls. */
  public synchronized Optional<Alert.Signal> signalOf(String id) {
    forgetErased();
    return Optional.ofNullable(signals.get(id));
  }
}
