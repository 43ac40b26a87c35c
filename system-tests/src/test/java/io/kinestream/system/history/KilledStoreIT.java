package io.kinestream.system.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.RecordSender;
import io.kinestream.local.SummaryRun;
import io.kinestream.models.Activity;
import io.kinestream.models.StreamId;
import io.kinestream.models.epochs.CutPoints;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.SummaryRules;
import io.kinestream.rigs.cluster.Processes;
import io.kinestream.store.Database;
import io.kinestream.store.DatabaseAddress;
import io.kinestream.store.History;
import io.kinestream.store.StoredSubject;
import io.kinestream.store.TimeRange;
import io.kinestream.system.gateway.CommandProcess;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.Client;
import io.kinestream.system.testing.JsonLines;
import io.kinestream.system.testing.SharedBroker;
import io.kinestream.wire.results.ResultJson;
import io.kinestream.wire.results.SummaryJson;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Two stores in processes of their own, behind the summary job. */
@Tag("long")
@Timeout(240)
class KilledStoreIT {
  private static final KafkaConnection KAFKA = SharedBroker.topics("killed-store");
  private static final int WEARERS = 20;

  @TempDir Path folder;
  private volatile boolean sending = true;

  @Test
  void theirDaysEqualTheTopicsAfterKillsUnderTraffic() throws Exception {
    SummaryRules rules =
        new SummaryRules(
            SummaryRules.DEFAULT.units(),
            ZoneId.of("Europe/Berlin"),
            Duration.ofSeconds(60),
            Duration.ofSeconds(1),
            SummaryRules.DEFAULT.keep(),
            CutPoints.WRIST);
    try (LocalPostgres postgres = new LocalPostgres();
        Processes processes = new Processes(folder);
        SummaryRun summaries =
            SummaryRun.start(new SummaryRun.Setup(rules, KAFKA, null, 1), null, note -> {})) {
      List<String> urls =
          List.of("sqlite:" + folder.resolve("history.db"), postgres.create("killed"));
      CompletableFuture<Void> traffic =
          CompletableFuture.runAsync(this::send, task -> new Thread(task).start());
      for (int round = 0; round < 2; round++) {
        for (String url : urls) {
          try (Database database = Database.open(DatabaseAddress.parse(url));
              CommandProcess store =
                  CommandProcess.start(
                      processes,
                      "store-" + round + urls.indexOf(url),
                      "store",
                      "--bootstrap-servers",
                      KAFKA.bootstrapServers(),
                      "--topic-prefix",
                      "killed-store",
                      "--database",
                      url)) {
            long before = rowsIn(database);
            Client.eventually("more summaries", () -> rowsIn(database) > before);
            assertThat(store.output()).doesNotContain(LocalPostgres.PASSWORD, "p%40ss");
          }
        }
      }
      sending = false;
      traffic.join();
      assertThat(summaries.suspend()).isTrue();
      for (String url : urls) {
        Cli.ok(
            "store",
            "--once",
            "--bootstrap-servers",
            KAFKA.bootstrapServers(),
            "--topic-prefix",
            "killed-store",
            "--database",
            url);
        try (Database database = Database.open(DatabaseAddress.parse(url))) {
          assertEqualsTopics(new History(database));
        }
      }
    }
  }

  private static long rowsIn(Database database) {
    return database.with(
        sql -> sql.select("SELECT COUNT(*) FROM summaries").mapTo(Long.class).one());
  }

  /** Simulated results, each half a minute after its wearer's last, from just before midnight. */
  private void send() {
    long start = Instant.parse("2026-03-28T22:50:00Z").getEpochSecond();
    for (int step = 0; sending; step++) {
      Activity[] results = new Activity[WEARERS];
      for (int i = 0; i < WEARERS; i++) {
        results[i] =
            new Activity(
                new StreamId("w" + i, ""),
                "m",
                (start + 30L * step) * 1_000_000,
                (step + i) % 5 < 2 ? "walk" : "sit",
                0.5,
                null,
                List.of(),
                Map.of("steps", 3.0, "cadence_spm", 100.0));
      }
      RecordSender.send(
          KAFKA,
          Stream.of(results)
              .map(
                  each ->
                      new ProducerRecord<>(
                          KAFKA.topics().activities(),
                          each.stream().subject().getBytes(UTF_8),
                          ResultJson.write(each)))
              .toList());
      LockSupport.parkNanos(100_000_000);
    }
  }

  private static void assertEqualsTopics(History history) throws IOException {
    List<String> subjects = history.subjects().stream().map(StoredSubject::subject).toList();
    assertThat(subjects).hasSize(WEARERS);
    for (PeriodUnit unit : PeriodUnit.values()) {
      assertSame(
          subjects.stream()
              .flatMap(
                  subject ->
                      history
                          .summaries(subject, unit, TimeRange.ALL, History.MAX_PAGE)
                          .items()
                          .stream()),
          "summaries",
          "--period=" + unit.word());
    }
    assertSame(
        subjects.stream()
            .flatMap(
                subject -> history.bouts(subject, TimeRange.ALL, History.MAX_PAGE).items().stream())
            .map(bout -> new String(SummaryJson.write(bout), UTF_8)),
        "bouts",
        "--zone=UTC");
  }

  private static void assertSame(Stream<String> stored, String topic, String option)
      throws IOException {
    String written =
        Cli.ok(
                "tail",
                topic,
                option,
                "--all",
                "--format=json",
                "--bootstrap-servers",
                KAFKA.bootstrapServers(),
                "--topic-prefix",
                "killed-store")
            .out();
    assertThat(JsonLines.parse(stored.collect(Collectors.joining("\n"))))
        .hasSizeGreaterThan(WEARERS)
        .isEqualTo(JsonLines.parse(written));
  }
}
