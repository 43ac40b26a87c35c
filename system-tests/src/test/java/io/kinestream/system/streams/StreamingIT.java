package io.kinestream.system.streams;

import static io.kinestream.system.streams.LegWalks.assertSame;
import static io.kinestream.system.streams.LegWalks.head;
import static io.kinestream.system.streams.LegWalks.recognize;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.PacketDecoder;
import io.kinestream.kafka.PacketProducer;
import io.kinestream.kafka.TopicReader;
import io.kinestream.kafka.replay.Replay;
import io.kinestream.kafka.replay.ReplayOptions;
import io.kinestream.local.LocalRun;
import io.kinestream.local.ResultListener;
import io.kinestream.local.RunSettings;
import io.kinestream.models.Packet;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.SharedBroker;
import io.kinestream.wire.packets.Arrival;
import io.kinestream.wire.packets.PacketFormat;
import io.kinestream.wire.packets.Rejection;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateBackendOptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Real recordings through a real broker and a Flink cluster, held against the in-process results.
 */
class StreamingIT {
  @TempDir static Path folder;
  private static List<Recording> unseen;
  private static Path model;

  @BeforeAll
  static void train() throws IOException {
    LegWalks walks = LegWalks.read();
    unseen = walks.unseen();
    model = walks.train(Recipes.DEFAULT, folder);
  }

  @Test
  void neitherPacketSizeNorFormatNorAnEarlyEndChangesAResult() throws IOException {
    List<Result> expected = recognize(model, unseen);
    RunSettings settings =
        settings("sizes")
            .withFlink(new Configuration().set(StateBackendOptions.STATE_BACKEND, "rocksdb"));
    try (LocalRun run = LocalRun.start(settings)) {
      List<Replay> whole = new ArrayList<>();
      for (int millis : new int[] {1, 130, 60_000}) {
        for (PacketFormat format : PacketFormat.values()) {
          Replay replay =
              new Replay(
                  run.kafka(),
                  ReplayOptions.FAST
                      .withPacketDuration(Duration.ofMillis(millis))
                      .withFormat(format));
          replay.send(unseen, Progress.SILENT);
          whole.add(replay);
        }
      }
      Replay cut = new Replay(run.kafka(), ReplayOptions.FAST);
      List<Recording> heads = unseen.stream().map(recording -> head(recording, 701)).toList();
      cut.send(heads, Progress.SILENT);
      run.finish();

      for (Replay replay : whole) {
        assertSame(resultsOf(run, replay), expected);
      }
      Map<StreamId, Long> ends = new HashMap<>();
      heads.forEach(
          head ->
              head.read(
                  packet -> ends.put(packet.stream(), packet.timeOf(packet.rows() - 1) + 10)));
      assertSame(
          resultsOf(run, cut),
          expected.stream()
              .filter(result -> result.timeMicros() <= ends.get(result.stream()))
              .toList());
    }
  }

  @Test
  void badRecordsAreRejectedAndCountedAndTheJobGoesOn() throws IOException {
    try (LocalRun run = LocalRun.start(settings("bad"))) {
      Queue<Result> live = new ConcurrentLinkedQueue<>();
      ResultListener listener = run.listen(live::add);
      try (PacketProducer producer = new PacketProducer(run.kafka(), PacketFormat.JSON)) {
        producer.send("odd", "not a packet".getBytes(UTF_8));
        producer.send("odd", null);
        producer.send(
            new Packet(new StreamId("odd", ""), 0, 50, List.of("humidity"), new float[] {0.5f}));
        producer.flush();
      }
      Replay replay = new Replay(run.kafka(), ReplayOptions.FAST);
      Replay.Sent sent = replay.send(unseen, Progress.SILENT);
      run.catchUp();
      listener.close();

      assertThat(run.readRejections())
          .extracting(
              Rejection::reason,
              rejection -> rejection.origin().topic(),
              rejection -> rejection.origin().offset(),
              rejection ->
                  rejection.payload() == null ? null : new String(rejection.payload(), UTF_8))
          .containsExactlyInAnyOrder(
              tuple("malformed", "bad.samples", 0L, "not a packet"),
              tuple("tombstone", "bad.samples", 1L, null),
              tuple(
                  "missing_channels",
                  "bad.samples",
                  2L,
                  "{\"subject\":\"odd\",\"time_us\":0,\"rate_hz\":50.0,\"channels\":[\"humidity\"],\"samples\":[[0.5]]}"));
      assertSame(resultsOf(run, replay), recognize(model, unseen));
      assertSame(live.stream().map(replay::withRecordedSession).toList(), recognize(model, unseen));
      assertThat(run.job().metric("rejections")).isEqualTo(3);
      assertThat(run.job().metric("rejections", "tombstone")).isEqualTo(1);
      assertThat(run.job().metric("packets")).isEqualTo(sent.packets() + 1);
      assertThat(run.job().metric("alignments", "used")).isEqualTo(sent.packets());
      assertThat(run.job().metric("activeStreams")).isEqualTo(unseen.size() + 1);
      assertThat(run.job().metric("numRestarts")).isZero();
    }
  }

  @Test
  void replayKeepsItsPaceAndGivesEveryRunAndCopyAStreamOfItsOwn() throws IOException {
    KafkaConnection kafka = SharedBroker.topics("pace");
    Path csv =
        Files.writeString(
            folder.resolve("walk.csv"),
            IntStream.range(0, 100)
                .mapToObj(row -> "ann," + row / 50.0 + "," + row + ",walk\n")
                .collect(Collectors.joining("", "subject,time,acc_x,label\n", "")));
    Cli.ok(
        "replay",
        csv,
        "--bootstrap-servers",
        kafka.bootstrapServers(),
        "--topic-prefix",
        "pace",
        "--speed",
        "max");
    long start = System.nanoTime();
    String printed =
        Cli.ok(
                "replay",
                csv,
                "--bootstrap-servers",
                kafka.bootstrapServers(),
                "--topic-prefix",
                "pace",
                "--speed",
                "2",
                "--copies",
                "2",
                "--packet-ms",
                "500",
                "--packet-format",
                "protobuf")
            .out();
    assertThat(Duration.ofNanos(System.nanoTime() - start))
        .isGreaterThanOrEqualTo(Duration.ofSeconds(1));
    assertThat(printed).contains("200 samples in 8 packets");

    Map<StreamId, Integer> samples = new HashMap<>();
    PacketDecoder decoder = new PacketDecoder(PacketFormat.JSON, 1);
    try (TopicReader reader = TopicReader.fromStart(kafka, List.of("pace.samples"), true)) {
      reader.readToEnd(
          record -> {
            Packet packet = ((Arrival.Accepted) decoder.decode(record)).packet();
            assertThat(new String(record.key(), UTF_8)).isEqualTo(packet.stream().subject());
            samples.merge(packet.stream(), packet.rows(), Integer::sum);
          });
    }
    assertThat(samples.values()).containsExactly(100, 100, 100);
    assertThat(samples.keySet())
        .extracting(StreamId::subject)
        .containsExactlyInAnyOrder("ann", "ann", "ann~2");
    assertThat(
            Cli.refusal(
                "replay", csv, "--bootstrap-servers", kafka.bootstrapServers(), "--speed", "fast"))
        .contains("--speed");
    assertThat(Cli.refusal("replay", csv)).contains("--bootstrap-servers");
  }

  private static RunSettings settings(String prefix) {
    return RunSettings.of(model).withKafka(SharedBroker.topics(prefix)).withParallelism(2);
  }

  private static List<Result> resultsOf(LocalRun run, Replay replay) {
    List<Result> results = new ArrayList<>();
    run.readResults(
        result -> {
          if (replay.owns(result.stream())) {
            results.add(replay.withRecordedSession(result));
          }
        });
    return results;
  }
}
