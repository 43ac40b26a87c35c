package io.kinestream.system.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.datasets.Datasets;
import io.kinestream.jobs.RecognitionJob;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.KafkaSources;
import io.kinestream.kafka.PacketDecoder;
import io.kinestream.kafka.PacketProducer;
import io.kinestream.kafka.TopicReader;
import io.kinestream.kafka.Topics;
import io.kinestream.kafka.replay.Replay;
import io.kinestream.kafka.replay.ReplayOptions;
import io.kinestream.kafka.transactions.KafkaSinks;
import io.kinestream.local.EmbeddedBroker;
import io.kinestream.local.LocalCluster;
import io.kinestream.local.LocalJob;
import io.kinestream.local.LocalRun;
import io.kinestream.local.ResultListener;
import io.kinestream.local.RunSettings;
import io.kinestream.models.Intent;
import io.kinestream.models.Packet;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.train.Trainer;
import io.kinestream.operators.Recognition;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.RealData;
import io.kinestream.wire.packets.Arrival;
import io.kinestream.wire.packets.PacketFormat;
import io.kinestream.wire.packets.Rejection;
import io.kinestream.wire.results.ResultJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Real recordings through a real broker and a Flink cluster, held against the in-process results.
 */
class StreamingIT {
  private static final Map<String, Path> MODELS = new HashMap<>();

  @TempDir static Path folder;
  private static EmbeddedBroker broker;
  private static LocalCluster cluster;
  private static Replay shared;
  private static long sharedPackets;
  private static List<Recording> training;
  private static List<Recording> unseen;

  @BeforeAll
  static void start() {
    List<Recording> all = Datasets.open(RealData.file("hugadb.zip"));
    // These sessions have walking and stairs, which the intent recipes need.
    training = heads(all, 2000, "01_04", "01_05");
    unseen = heads(all, 900, "04_07", "09_07", "12_07", "16_07");
    broker = EmbeddedBroker.start();
    broker.connection().createTopics(Topics.DEFAULT_PARTITIONS);
    shared = new Replay(broker.connection(), ReplayOptions.FAST);
    sharedPackets = shared.send(unseen, Progress.SILENT).packets();
    cluster = LocalCluster.start(2, new Configuration());
  }

  @AfterAll
  static void stop() {
    if (cluster != null) {
      cluster.close();
    }
    if (broker != null) {
      broker.close();
    }
  }

  static List<String> recipes() {
    return Recipes.names();
  }

  /** The recipes share a cluster and one replay, because starting those costs more than a job. */
  @ParameterizedTest
  @MethodSource("recipes")
  void everyRecipeGivesTheResultsOfRecognize(String recipe) throws IOException {
    Path model = model(recipe);
    Recognition recognition = Recognition.of(model.toString());
    KafkaConnection input = broker.connection().withProperty("group.id", recipe);
    KafkaConnection output = broker.connection().withPrefix(recipe);
    output.createTopics(1);

    LocalJob job =
        cluster.submit(
            recipe,
            new Configuration().set(CoreOptions.DEFAULT_PARALLELISM, 2),
            env ->
                RecognitionJob.build(
                    env,
                    recognition,
                    KafkaSources.arrivals(
                        input,
                        PacketFormat.JSON,
                        recognition.channels().size(),
                        RecognitionJob.arrivalType()),
                    KafkaSinks.results(output),
                    KafkaSinks.rejections(output)));
    try {
      job.awaitReady();
      job.await(() -> job.metric("packets") == sharedPackets);
      job.stop(folder.resolve("savepoints"), true);
    } finally {
      job.cancel();
    }

    List<Result> results = new ArrayList<>();
    try (TopicReader reader = TopicReader.fromStart(output, output.topics().results(), true)) {
      reader.readToEnd(
          record -> results.add(shared.withRecordedSession(ResultJson.read(record.value()))));
    }
    assertSame(results, recognize(model, unseen));
    assertThat(results.stream().anyMatch(Intent.class::isInstance))
        .isEqualTo(Pipeline.load(model).hasIntents());
  }

  @Test
  void neitherPacketSizeNorFormatNorAnEarlyEndChangesAResult() throws IOException {
    Path model = model(Recipes.DEFAULT);
    List<Result> expected = recognize(model, unseen);
    RunSettings settings =
        settings(model, "sizes")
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
    Path model = model(Recipes.DEFAULT);
    try (LocalRun run = LocalRun.start(settings(model, "bad"))) {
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
        broker.bootstrapServers(),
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
                broker.bootstrapServers(),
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
    try (TopicReader reader =
        TopicReader.fromStart(broker.connection(), List.of("pace.samples"), true)) {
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
                "replay", csv, "--bootstrap-servers", broker.bootstrapServers(), "--speed", "fast"))
        .contains("--speed");
    assertThat(Cli.refusal("replay", csv)).contains("--bootstrap-servers");
  }

  private static RunSettings settings(Path model, String prefix) {
    return RunSettings.of(model)
        .withKafka(broker.connection().withPrefix(prefix))
        .withParallelism(2);
  }

  private static Path model(String recipe) throws IOException {
    if (!MODELS.containsKey(recipe)) {
      Path file = folder.resolve(recipe + ".model");
      ModelFile.write(
          new Trainer(1, Progress.SILENT).train(training, QuickRecipes.load(recipe)), file);
      MODELS.put(recipe, file);
    }
    return MODELS.get(recipe);
  }

  private static List<Recording> heads(List<Recording> all, int rows, String... sessions) {
    return Stream.of(sessions)
        .map(
            session ->
                all.stream()
                    .filter(recording -> recording.stream().session().endsWith(session))
                    .findFirst()
                    .orElseThrow())
        .map(recording -> head(recording, rows))
        .toList();
  }

  private static Recording head(Recording recording, int rows) {
    List<Packet> packets = new ArrayList<>();
    LabelTrack labels =
        recording.read(
            packet -> {
              int room = rows - packets.stream().mapToInt(Packet::rows).sum();
              if (room > 0) {
                packets.add(packet.slice(0, Math.min(room, packet.rows())));
              }
            });
    return Recording.of(recording.stream(), packets, labels);
  }

  private static List<Result> recognize(Path model, List<Recording> recordings) {
    List<Result> results = new ArrayList<>();
    try (Recognizer recognizer = Pipeline.load(model).recognizer(results::add, refusal -> {})) {
      recordings.forEach(recording -> recording.read(recognizer::accept));
    }
    return results;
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

  /** The sort is stable, so each stream's results of a kind must also come in the same order. */
  private static void assertSame(List<Result> actual, List<Result> expected) {
    Comparator<Result> order =
        Comparator.comparing((Result result) -> result.stream().subject())
            .thenComparing(result -> result.getClass().getName());
    List<Result> got = actual.stream().sorted(order).toList();
    List<Result> wanted = expected.stream().sorted(order).toList();
    assertThat(wanted).isNotEmpty();
    for (int i = 0; i < Math.min(got.size(), wanted.size()); i++) {
      assertThat(withoutConfidence(got.get(i))).isEqualTo(withoutConfidence(wanted.get(i)));
      assertThat(got.get(i).confidence()).isCloseTo(wanted.get(i).confidence(), within(1e-4));
    }
    assertThat(got.size()).isEqualTo(wanted.size());
  }

  private static String withoutConfidence(Result result) {
    return result.toString().replaceAll("confidence=[^,\\]]*", "");
  }
}
