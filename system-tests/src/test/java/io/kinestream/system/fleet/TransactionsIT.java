package io.kinestream.system.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.kafka.KafkaAdmin;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.local.EmbeddedBroker;
import io.kinestream.local.JobWatch;
import io.kinestream.local.LocalJob;
import io.kinestream.local.LocalRun;
import io.kinestream.local.RunSettings;
import io.kinestream.local.SummaryRun;
import io.kinestream.models.Activity;
import io.kinestream.models.Packet;
import io.kinestream.models.Result;
import io.kinestream.models.summary.SummaryRules;
import io.kinestream.system.testing.Cli;
import io.kinestream.wire.results.ResultKind;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Snapshots whose last transaction cannot be committed again. The wearers are simulated. */
class TransactionsIT {
  private static final SavepointFixture RELEASE =
      new SavepointFixture(
          Path.of(System.getProperty("kinestream.root"))
              .resolve(SavepointFixture.ALL)
              .resolve("0.1.0"));
  private static EmbeddedBroker broker;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    broker =
        EmbeddedBroker.start(
            0, null, Map.of("transaction.abort.timed.out.transaction.cleanup.interval.ms", "250"));
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  @Test
  void savepointsThatTheReleaseTookUnderTrafficRestoreOnANewBrokerAndAgainLater()
      throws IOException {
    KafkaConnection kafka = broker.connection();
    kafka.createTopics(4);
    List<Packet> after = RELEASE.packets("after");
    long resumeMicros = after.get(0).timeMicros();
    List<Result> expected =
        SimulatedWearers.recognize(RELEASE.model(), RELEASE.inOrder()).stream()
            .filter(result -> result.timeMicros() >= resumeMicros)
            .toList();
    SimulatedWearers.send(kafka, RELEASE.packets("before"));

    Path state = RELEASE.underTrafficIn(folder.resolve("first"));
    try (LocalRun run = LocalRun.start(settings(kafka, state));
        SummaryRun summaries =
            SummaryRun.start(
                new SummaryRun.Setup(SummaryRules.DEFAULT, kafka, state, 1),
                run.cluster(),
                note -> {})) {
      for (LocalJob job : List.of(run.job(), summaries.job())) {
        assertThat(job.lastFailure()).isNull();
        assertThat(job.metric("unconfirmedTransactions")).isPositive();
      }
      SimulatedWearers.send(kafka, after);
      run.finish();
      Expect.sameResults(expected, SimulatedWearers.committed(kafka));
      long activities = expected.stream().filter(Activity.class::isInstance).count();
      summaries.job().await(() -> summaries.job().metric("checkedRecords") == activities);
    }

    // The broker now knows the transactional id, under another producer than the savepoint's.
    try (LocalRun run =
        LocalRun.start(settings(kafka, RELEASE.underTrafficIn(folder.resolve("second"))))) {
      run.job().await(() -> run.job().metric("packets") == after.size());
      assertThat(run.job().lastFailure()).isNull();
      run.finish();
      List<Result> again = new ArrayList<>();
      run.readResults(again::add);
      Expect.sameResults(expected, again);
    }
  }

  @Test
  void aRollbackAtLowerParallelismLosesNothingAndLeavesNoTransactionOpen() throws Exception {
    KafkaConnection kafka = broker.connection().withPrefix("rollback");
    List<Packet> packets =
        SimulatedWearers.packets(SimulatedWearers.clips(SimulatedWearers.PHONE, 6, 5));
    Path rollback = folder.resolve("rollback");
    try (LocalRun run =
        LocalRun.start(
            settings(kafka, folder.resolve("first"))
                .withParallelism(2)
                .withFlink(checkpointsOnRequest()))) {
      SimulatedWearers.send(kafka, packets);
      run.job().await(() -> run.job().metric("packets") == packets.size());
      run.job().stop(rollback.resolve("checkpoints"), false);
    }
    // What a later attempt of the second subtask leaves when it is killed.
    List<KafkaProducer<byte[], byte[]>> killed =
        List.of(openTransaction(kafka, "-1-0"), openTransaction(kafka, "-1-1"));

    try (LocalRun run = LocalRun.start(settings(kafka, rollback));
        Admin admin = Admin.create(kafka.clientProperties(Map.of()))) {
      assertThat(admin.listTransactions().all().get())
          .filteredOn(listed -> listed.transactionalId().startsWith("rollback.results-1-"))
          .isNotEmpty()
          .noneMatch(listed -> listed.state() == TransactionState.ONGOING);
      assertThat(run.job().metric("failedCommittables")).isPositive();
      run.job()
          .await(
              () ->
                  Thread.getAllStackTraces().keySet().stream()
                      .noneMatch(thread -> thread.getName().equals("kinestream-loss-audit")));
      assertThat(run.job().metric("lostRecords") + run.job().metric("unconfirmedTransactions"))
          .isZero();
      Expect.sameResults(
          SimulatedWearers.recognize(RELEASE.model(), packets), SimulatedWearers.committed(kafka));
    } finally {
      killed.forEach(producer -> producer.close(Duration.ZERO));
    }
  }

  @Test
  void theJobRecoversAnExpiredTransactionBeforeItsNewResults() throws IOException {
    KafkaConnection kafka = broker.connection().withPrefix("recovered");
    List<Packet> packets =
        SimulatedWearers.packets(SimulatedWearers.clips(SimulatedWearers.PHONE, 6, 10));
    List<Packet> first =
        packets.stream()
            .filter(packet -> packet.timeMicros() < packets.get(0).timeMicros() + 5_000_000)
            .toList();
    Path restored = expire(kafka, first, 2);
    SimulatedWearers.send(
        kafka, packets.stream().filter(packet -> !first.contains(packet)).toList());

    try (LocalRun run = LocalRun.start(settings(kafka, restored))) {
      run.job().checkpoint();
      assertThat(run.job().metric("recoveredRecords")).isPositive();
      assertThat(run.job().metric("lostRecords") + run.job().metric("unconfirmedTransactions"))
          .isZero();
      run.finish();
      Expect.sameResults(
          SimulatedWearers.recognize(RELEASE.model(), packets), SimulatedWearers.committed(kafka));
    }
  }

  /** Gives a state folder whose savepoint holds transactions that the broker has aborted. */
  private Path expire(KafkaConnection kafka, List<Packet> packets, int parallelism)
      throws IOException {
    Path restored = folder.resolve("restored");
    try (LocalRun run =
        LocalRun.start(
            settings(kafka.withProperty("transaction.timeout.ms", "5000"), folder.resolve("first"))
                .withParallelism(parallelism)
                .withFlink(checkpointsOnRequest()))) {
      SimulatedWearers.send(kafka, packets);
      run.job().await(() -> run.job().metric("packets") == packets.size());
      run.job().savepoint(restored.resolve("checkpoints"));
    }
    assertThat(SimulatedWearers.committed(kafka)).as("once the broker has aborted them").isEmpty();
    return restored;
  }

  @Test
  void aTransactionThatRetentionHasCutIsCountedAndRecoverGetsTheRestBack() throws Exception {
    KafkaConnection kafka = broker.connection().withPrefix("expired");
    List<Packet> packets = RELEASE.inOrder();
    List<Result> expected = SimulatedWearers.recognize(RELEASE.model(), packets);
    Instant from = Instant.now();
    Path restored = expire(kafka, packets, 1);
    Instant to = Instant.now();
    try (KafkaAdmin topics = new KafkaAdmin(kafka);
        Admin admin = Admin.create(kafka.clientProperties(Map.of()))) {
      Map<TopicPartition, RecordsToDelete> cut = new HashMap<>();
      topics
          .endOffsets(List.of(kafka.topics().of(ResultKind.TRANSITIONS)))
          .forEach((partition, end) -> cut.put(partition, RecordsToDelete.beforeOffset(end)));
      admin.deleteRecords(cut).all().get();
    }

    try (LocalRun run = LocalRun.start(settings(kafka, restored))) {
      List<String> told = new ArrayList<>();
      JobWatch.until(() -> !told.isEmpty(), Map.of("The job", run.job()), told::add);
      assertThat(told)
          .singleElement()
          .asString()
          .startsWith("The job lost " + expected.size() + " records");
    }
    Object[] recover = {
      "recover",
      "--bootstrap-servers",
      kafka.bootstrapServers(),
      "--topic-prefix",
      "expired",
      "--from",
      from,
      "--to",
      to
    };
    assertThat(Cli.ok(recover).out()).containsPattern("Recovered: \\d+ in expired.activities");
    assertThat(Cli.ok(recover).out()).contains("no lost record");
    Expect.sameResults(
        expected.stream().filter(Activity.class::isInstance).toList(),
        SimulatedWearers.committed(kafka));
    assertThat(Cli.refusal("recover", "--from", "noon", "--to", to))
        .contains("--from takes a time");
  }

  private static RunSettings settings(KafkaConnection kafka, Path state) {
    return RunSettings.of(RELEASE.model()).withKafka(kafka).withStateDir(state);
  }

  /** Flink draws the time of the first checkpoint from the whole interval. */
  private static Configuration checkpointsOnRequest() {
    return new Configuration()
        .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofDays(365));
  }

  private static KafkaProducer<byte[], byte[]> openTransaction(KafkaConnection kafka, String suffix)
      throws Exception {
    var producer =
        new KafkaProducer<>(
            kafka.clientProperties(
                Map.of(
                    "transactional.id",
                    "rollback.results" + suffix,
                    "transaction.timeout.ms",
                    "900000")),
            new ByteArraySerializer(),
            new ByteArraySerializer());
    producer.initTransactions();
    producer.beginTransaction();
    producer.send(new ProducerRecord<>(kafka.topics().activities(), "{}".getBytes(UTF_8))).get();
    return producer;
  }
}
