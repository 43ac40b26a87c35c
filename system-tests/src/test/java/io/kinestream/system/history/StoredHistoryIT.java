package io.kinestream.system.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.kinestream.gateway.access.Devices;
import io.kinestream.gateway.access.OperatorToken;
import io.kinestream.gateway.access.Tokens;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.RecordSender;
import io.kinestream.kafka.Topics;
import io.kinestream.kafka.subjects.SubjectRecords;
import io.kinestream.kafka.subjects.SubjectTopic;
import io.kinestream.models.Activity;
import io.kinestream.models.Alert;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import io.kinestream.models.alerts.Acknowledgement;
import io.kinestream.models.epochs.Epochs;
import io.kinestream.models.epochs.StudyValues;
import io.kinestream.models.ledger.Replacement;
import io.kinestream.models.measures.Totals;
import io.kinestream.models.measures.Wear;
import io.kinestream.models.steps.StepMeter;
import io.kinestream.models.subjects.Erasure;
import io.kinestream.models.subjects.SubjectFacts;
import io.kinestream.models.subjects.SubjectPattern;
import io.kinestream.models.summary.Bout;
import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.PeriodTotals;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.Stint;
import io.kinestream.models.summary.Summary;
import io.kinestream.models.summary.Traits;
import io.kinestream.store.Database;
import io.kinestream.store.DatabaseAddress;
import io.kinestream.store.History;
import io.kinestream.store.StoredAlert;
import io.kinestream.store.StoredSubject;
import io.kinestream.store.TimeRange;
import io.kinestream.store.filling.StoreWriter;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.SharedBroker;
import io.kinestream.wire.results.RerunJson;
import io.kinestream.wire.results.ResultJson;
import io.kinestream.wire.results.SummaryJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reads the fixtures of the database and of the topics that go with it. Their data is made up. */
class StoredHistoryIT {
  private static final Path FORMAT_1 =
      Path.of(
          System.getProperty("kinestream.root", "."), "system-tests/src/test/fixtures/history/1");
  private static final Topics TOPICS = new Topics("t");
  private static final ZoneId TOKYO = ZoneId.of("Asia/Tokyo");
  private static final StreamId ANN = new StreamId("ann", "a");
  private static final CalendarPeriod DAY = PeriodUnit.DAY.at(1_772_323_200_000_000L, TOKYO);
  private static final long START = DAY.startMicros();
  private static final long END = START + 9_000_000;
  private static final Totals STEPS = Totals.NONE.with(StepMeter.STEP_COUNT, 17, 0);
  private static final Erasure ERASURE = new Erasure(Erasure.digestOf("bo"), 5, 9);
  private static final Activity ACTIVITY =
      new Activity(ANN, "m", END, "walk", 0.5, null, List.of(), Map.of());
  private static final Summary SUMMARY =
      new Summary(
          "ann",
          DAY,
          2,
          new PeriodTotals(Map.of("walk", END - START), Map.of(), STEPS),
          List.of(),
          DAY.endMicros() - END,
          0,
          0,
          List.of(),
          List.of("m"),
          StudyValues.NONE);
  private static final Replacement RERUN =
      new Replacement(
          "ann",
          List.of(new Replacement.Span("a", START, END)),
          List.of(
              new Stint(
                  ANN,
                  "m",
                  "walk",
                  START,
                  END,
                  "sit",
                  true,
                  STEPS,
                  Epochs.NONE,
                  Wear.WORN,
                  Traits.NONE,
                  false)),
          List.of(new Bout(ANN, "m", "walk", START, END, 0.5, null, STEPS, false)),
          List.of(new Transition(ANN, "m", START + 1, "sit", "walk", START, 0.5)),
          new Replacement.End(DAY, 3));

  private static final Alert FALL =
      Alert.raised(
          ANN,
          "falls",
          END,
          Alert.Type.FALL,
          END - 2_400_000,
          0.9,
          Map.of("peak_g", 3.5),
          new Alert.Signal(START, List.of(0.5), List.of(-1.0), List.of(2.0)));

  /** Writes the fixtures of this build into a new folder. */
  public static void main(String[] args) throws IOException {
    Path folder = Files.createDirectories(Path.of(args[0]));
    Files.write(folder.resolve("rerun.json"), RerunJson.write(RERUN));
    Files.write(
        folder.resolve("subjects.jsonl"),
        Stream.of(
                SubjectRecords.of(TOPICS, ERASURE),
                SubjectRecords.of(TOPICS, "ann", TOKYO),
                SubjectRecords.ofFleet(TOPICS, TOKYO),
                SubjectRecords.ofGateway(TOPICS),
                SubjectRecords.ofAlertRules(
                    TOPICS, SubjectPattern.of("a*"), Map.of("inactive", "2h")),
                SubjectRecords.acknowledging(TOPICS, FALL, Alert.ClearedBy.WEARER).get(0))
            .map(record -> new String(record.value(), UTF_8))
            .toList());
    Files.writeString(folder.resolve("analyst.token"), analysts().of("stats"));
    SubjectFacts facts = new SubjectFacts();
    facts.add(ERASURE);
    facts.setZone("ann", TOKYO);
    try (Database database = Database.open(DatabaseAddress.of(folder.resolve("history.db")))) {
      new StoreWriter(database, TOPICS, facts)
          .write(
              Map.of(
                      TOPICS.reruns(),
                      RerunJson.write(RERUN),
                      TOPICS.summaries(),
                      SummaryJson.write(SUMMARY),
                      TOPICS.alerts(),
                      ResultJson.write(FALL),
                      TOPICS.activities(),
                      ResultJson.write(ACTIVITY))
                  .entrySet()
                  .stream()
                  .map(
                      each ->
                          new ConsumerRecord<>(each.getKey(), 0, 0, new byte[0], each.getValue()))
                  .toList(),
              sql -> {});
    }
  }

  private static Tokens analysts() {
    Devices register = new Devices();
    register.add(Devices.Fact.now(Devices.Kind.EPOCH, "", 7));
    return new Tokens(Tokens.Holder.ANALYST, new OperatorToken("made-up"), register, register::add);
  }

  @Test
  void theDatabaseOpensWhole(@TempDir Path folder) throws IOException {
    Path copy = Files.copy(FORMAT_1.resolve("history.db"), folder.resolve("history.db"));
    try (Database database = Database.open(DatabaseAddress.of(copy))) {
      History history = new History(database);
      assertThat(history.subjects())
          .extracting(StoredSubject::zone, StoredSubject::activity)
          .containsExactly(tuple(TOKYO, ACTIVITY));
      assertThat(history.daySummaries("ann", TimeRange.ALL)).containsExactly(SUMMARY);
      assertThat(history.bouts("ann", TimeRange.ALL, 9).items()).isEqualTo(RERUN.bouts());
      assertThat(history.transitions("ann", TimeRange.ALL, 9).items())
          .extracting(json -> ResultJson.read(json.getBytes(UTF_8)))
          .isEqualTo(RERUN.transitions());
      assertThat(history.erasures()).containsExactly(ERASURE);
      assertThat(history.alerts().open(9)).containsExactly(new StoredAlert(FALL, null));
    }
  }

  @Test
  void theRecordsAndTheTokenAreRead() throws IOException {
    assertThat(RerunJson.read(Files.readAllBytes(FORMAT_1.resolve("rerun.json")))).isEqualTo(RERUN);
    assertThat(analysts().check(Files.readString(FORMAT_1.resolve("analyst.token"))).analyst())
        .isEqualTo("stats");
    KafkaConnection kafka = SharedBroker.topics("stored-subjects");
    kafka.createTopics(1);
    RecordSender.send(
        kafka,
        Files.readAllLines(FORMAT_1.resolve("subjects.jsonl")).stream()
            .map(
                line ->
                    new ProducerRecord<>(
                        kafka.topics().subjects(), line.getBytes(UTF_8), line.getBytes(UTF_8)))
            .toList());
    SubjectFacts facts = new SubjectTopic(kafka).read();
    assertThat(facts.erasureOf("bo")).contains(ERASURE);
    assertThat(facts.zones()).isEqualTo(Map.of("ann", TOKYO));
    assertThat(facts.alerts().fleetZone()).isEqualTo(TOKYO);
    assertThat(facts.alerts().rulesOf("ann").inactive()).hasHours(2);
    assertThat(facts.alerts().acknowledged("ann", Alert.Type.FALL, Alert.ClearedBy.WEARER))
        .map(Acknowledgement::onsetMicros)
        .contains(FALL.onsetMicros());
  }

  @Test
  void aDatabaseGivesItsErasuresAndZonesToNewTopics(@TempDir Path folder) throws IOException {
    Path copy = Files.copy(FORMAT_1.resolve("history.db"), folder.resolve("history.db"));
    KafkaConnection kafka = SharedBroker.topics("other-brokers");
    Cli.ok(
        "store",
        "--once",
        "--database",
        "sqlite:" + copy,
        "--bootstrap-servers",
        kafka.bootstrapServers(),
        "--topic-prefix",
        "other-brokers");
    SubjectFacts facts = new SubjectTopic(kafka).read();
    assertThat(facts.erasures()).containsExactly(ERASURE);
    assertThat(facts.zones()).containsOnlyKeys("ann");
  }
}
