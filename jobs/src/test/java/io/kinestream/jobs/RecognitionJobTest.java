package io.kinestream.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kinestream.jobs.cluster.Submission;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.models.Model;
import io.kinestream.models.Packet;
import io.kinestream.models.Reason;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import io.kinestream.models.recipe.Recipes;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.train.Trainer;
import io.kinestream.operators.Recognition;
import io.kinestream.wire.packets.Arrival;
import io.kinestream.wire.packets.Rejection;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.connector.datagen.source.DataGeneratorSource;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The job's real graph, between a source and sinks in memory, on simulated packets. */
class RecognitionJobTest {
  private static final int PACKETS = 40;
  private static final List<Object> WRITTEN = new CopyOnWriteArrayList<>();

  @Test
  void packetsGiveResultsWhileBothKindsOfBadRecordAreRejected(@TempDir Path folder)
      throws Exception {
    Path model = train(folder.resolve("shake.model"));
    Configuration loopback =
        new Configuration()
            .set(RestOptions.BIND_ADDRESS, "127.0.0.1")
            .set(JobManagerOptions.BIND_HOST, "127.0.0.1");
    StreamExecutionEnvironment env =
        StreamExecutionEnvironment.createLocalEnvironment(1, JobDefaults.under(loopback));

    RecognitionJob.build(
        env,
        Recognition.of(model.toString()),
        new DataGeneratorSource<>(
            RecognitionJobTest::arrival, PACKETS + 2, RecognitionJob.arrivalType()),
        new Collecting<>(),
        new Collecting<>());
    env.execute();

    assertThat(written(Rejection.class))
        .extracting(Rejection::reason)
        .containsExactlyInAnyOrder("malformed", "missing_channels");
    List<Result> expected = new ArrayList<>();
    try (Recognizer recognizer = Model.load(model).recognizer(expected::add, refusal -> {})) {
      packets().forEach(recognizer::accept);
    }
    assertThat(expected).anyMatch(Transition.class::isInstance);
    assertThat(written(Result.class)).containsExactlyInAnyOrderElementsOf(expected);
  }

  @Test
  void aUsersSettingOverridesOurDefaultAndLeavesTheOthers() {
    Configuration all =
        JobDefaults.under(
            new Configuration()
                .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofSeconds(30)));

    assertThat(all.get(CheckpointingOptions.CHECKPOINTING_INTERVAL)).hasSeconds(30);
    assertThat(all.get(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS)).hasSeconds(24);
    assertThat(all.get(PipelineOptions.GENERIC_TYPES)).isFalse();
  }

  @Test
  void checkpointsThatOutlastATransactionAreRefusedAndThoseInMemoryWarnedOf() {
    KafkaConnection kafka = KafkaConnection.to("127.0.0.1:9092");
    Configuration flink = JobDefaults.under(new Configuration());
    List<String> warnings = new ArrayList<>();
    Submission.checkCheckpoints(flink, kafka, warnings::add);
    flink.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, "file:///checkpoints");
    Submission.checkCheckpoints(flink, kafka, warnings::add);
    assertThat(warnings).singleElement().asString().contains("execution.checkpointing.dir");

    flink.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofMinutes(15));
    assertThatThrownBy(() -> Submission.checkCheckpoints(flink, kafka, warnings::add))
        .hasMessageContaining("after 900 s");
    Submission.checkCheckpoints(
        flink, kafka.withProperty("transaction.timeout.ms", "3600000"), warnings::add);
  }

  /** One record that is no packet and one packet of foreign channels, then the good ones. */
  private static Arrival arrival(long index) {
    if (index == 0) {
      return new Rejection(
          Reason.MALFORMED, "Not JSON.", "", new Packet.Origin("t", 0, 0), null, 0);
    }
    return new Arrival.Accepted(
        index == 1
            ? new Packet(new StreamId("bo", "a"), 0, 50, List.of("pulse"), new float[] {60})
            : packets().get((int) index - 2));
  }

  /** Packets of 200 ms, the first half at rest and the second shaken. */
  private static List<Packet> packets() {
    Random random = new Random(1);
    List<Packet> packets = new ArrayList<>();
    for (int index = 0; index < PACKETS; index++) {
      float[] values = new float[10];
      for (int i = 0; i < values.length; i++) {
        values[i] = (float) (random.nextGaussian() * (index < PACKETS / 2 ? 0.01 : 1));
      }
      packets.add(
          new Packet(new StreamId("ann", "a"), index * 200_000L, 50, List.of("signal"), values));
    }
    return packets;
  }

  private static Path train(Path file) {
    LabelTrack.Builder labels = new LabelTrack.Builder();
    for (int row = 0; row < 10 * PACKETS; row++) {
      labels.mark(row * 20_000L, row < 5 * PACKETS ? "rest" : "shake");
    }
    Recording recording = Recording.of(new StreamId("ann", "a"), packets(), labels.build());
    ModelFile.write(
        new Trainer(1, Progress.SILENT).train(List.of(recording), Recipes.load("bayes")), file);
    return file;
  }

  private static <T> List<T> written(Class<T> type) {
    return WRITTEN.stream().filter(type::isInstance).map(type::cast).toList();
  }

  private record Collecting<T>() implements Sink<T>, SinkWriter<T> {
    @Override
    public SinkWriter<T> createWriter(WriterInitContext context) {
      return this;
    }

    @Override
    public void write(T element, Context context) {
      WRITTEN.add(element);
    }

    @Override
    public void flush(boolean endOfInput) {}

    @Override
    public void close() {}
  }
}
