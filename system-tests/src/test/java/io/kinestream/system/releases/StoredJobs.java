package io.kinestream.system.releases;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.PacketProducer;
import io.kinestream.local.EmbeddedBroker;
import io.kinestream.local.LocalJob;
import io.kinestream.local.LocalRun;
import io.kinestream.local.RunSettings;
import io.kinestream.local.SummaryRun;
import io.kinestream.models.epochs.CutPoints;
import io.kinestream.models.summary.SummaryRules;
import io.kinestream.system.testing.JsonLines;
import io.kinestream.wire.packets.PacketFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;

/**
 * Both jobs' savepoints, taken under traffic and so with open transactions. One simulated subject
 * is in mid-walk and waits for a missing packet. The other's device has been motionless for almost
 * an hour, so the summaries of that hour are corrected after the restore.
 */
record StoredJobs(Release release) {
  static final String PART = "jobs";

  private static final int WALKED_SECONDS = 80;
  private static final int MOTIONLESS_SECONDS = 3590;
  private static final int SECONDS_AFTER = 30;

  /** The silence is so long that the wall clock closes nothing. */
  private static final SummaryRules RULES =
      new SummaryRules(
          SummaryRules.DEFAULT.units(),
          SummaryRules.DEFAULT.zone(),
          SummaryRules.DEFAULT.maxGap(),
          Duration.ofDays(1),
          SummaryRules.DEFAULT.keep(),
          CutPoints.WRIST);

  /** Restores both jobs on empty topics, sends the rest, and gives what they wrote by its end. */
  Map<String, List<JsonNode>> resume(KafkaConnection kafka, Path state) throws IOException {
    restore("recognition", state);
    restore("summary", state.resolve("summary-job"));
    try (SummaryRun summaries = summaries(kafka, state);
        LocalRun run = LocalRun.start(settings(kafka, state))) {
      List<String> packets = release.packetsAfter(PART);
      send(kafka, packets);
      // The restored offsets lie past the end of these topics, so the group's lag says nothing.
      run.job().await(() -> run.job().metric("packets") == packets.size());
      for (LocalJob job : List.of(run.job(), summaries.job())) {
        job.await(() -> job.metric("unconfirmedTransactions") > 0);
      }
      run.finish();
      int activities = tail("activities", kafka).size();
      summaries.job().await(() -> summaries.job().metric("checkedRecords") == activities);
      assertThat(run.job().lastFailure()).isNull();
      assertThat(summaries.job().lastFailure()).isNull();
      summaries.job().stop(state.resolve("ended"), true);
    }
    Map<String, List<JsonNode>> written = new TreeMap<>();
    for (String topic :
        List.of("activities", "transitions", "intents", "bouts", "summaries", "rejected")) {
      written.put(topic, tail(topic, kafka));
    }
    return written;
  }

  /** Stores the savepoints of this build, and what it gives after them. */
  void write(Path work) throws IOException {
    // The last packet before the savepoints ends a minute, whose summary is then uncommitted.
    List<String> walk =
        Traffic.walking("walker", WALKED_SECONDS + SECONDS_AFTER, WALKED_SECONDS - 1);
    List<String> rest = Traffic.motionless("table", MOTIONLESS_SECONDS + SECONDS_AFTER);
    List<String> after = new ArrayList<>(walk.subList(WALKED_SECONDS, walk.size()));
    String early = after.remove(1);
    after.addAll(rest.subList(MOTIONLESS_SECONDS, rest.size()));
    Files.createDirectory(release.folder().resolve(PART));
    release.storePacketsAfter(PART, after);

    Configuration onRequest =
        new Configuration().set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofDays(365));
    Path state = work.resolve("first");
    try (EmbeddedBroker broker = EmbeddedBroker.start();
        LocalRun run = LocalRun.start(settings(broker.connection(), state).withFlink(onRequest));
        SummaryRun summaries = summaries(run.kafka(), state)) {
      LocalJob job = run.job();
      send(run.kafka(), rest.subList(0, MOTIONLESS_SECONDS));
      send(run.kafka(), walk.subList(0, WALKED_SECONDS - 1));
      job.await(() -> job.metric("packets") == MOTIONLESS_SECONDS + WALKED_SECONDS - 1);
      job.checkpoint();
      summaries
          .job()
          .await(() -> summaries.job().metric("checkedRecords") == job.metric("activities"));
      summaries.job().checkpoint();
      send(run.kafka(), List.of(walk.get(WALKED_SECONDS - 1), early));
      job.await(() -> job.metric("packets") == MOTIONLESS_SECONDS + WALKED_SECONDS + 1);
      store("recognition", job, work);
      assertThat(job.metric("waitingStreams")).as("the hole is still awaited").isOne();
      long activities = job.metric("activities");
      job.checkpoint();
      summaries.job().await(() -> summaries.job().metric("checkedRecords") >= activities);
      store("summary", summaries.job(), work);
      assertThat(summaries.job().metric("checkedRecords")).isEqualTo(activities);
    }
    try (EmbeddedBroker broker = EmbeddedBroker.start()) {
      release.storeResults(PART, resume(broker.connection(), work.resolve("second")));
    }
  }

  private void store(String name, LocalJob job, Path work) throws IOException {
    Path savepoint = Path.of(job.savepoint(work.resolve(name)).substring("file:".length()));
    Files.move(savepoint, release.folder().resolve(PART).resolve(name));
  }

  private void restore(String name, Path state) throws IOException {
    org.apache.commons.io.FileUtils.copyDirectory(
        release.folder().resolve(PART).resolve(name).toFile(),
        state.resolve("checkpoints/savepoint-0").toFile());
  }

  private static RunSettings settings(KafkaConnection kafka, Path state) {
    return RunSettings.of(Release.MODEL).withKafka(kafka).withStateDir(state);
  }

  private static SummaryRun summaries(KafkaConnection kafka, Path state) {
    return SummaryRun.start(new SummaryRun.Setup(RULES, kafka, state, 1), null, note -> {});
  }

  private static void send(KafkaConnection kafka, List<String> packets) throws IOException {
    try (PacketProducer producer = new PacketProducer(kafka, PacketFormat.JSON)) {
      for (String packet : packets) {
        producer.send(
            JsonLines.parse(packet).get(0).get("subject").asText(), packet.getBytes(UTF_8));
      }
      producer.flush();
    }
  }

  private static List<JsonNode> tail(String topic, KafkaConnection kafka) throws IOException {
    return Release.tail(topic, kafka.bootstrapServers(), kafka.topics().prefix());
  }
}
