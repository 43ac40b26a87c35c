package io.kinestream.jobs.cluster;

import io.kinestream.jobs.RecognitionJob;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.models.InputException;
import io.kinestream.operators.Recognition;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Submits the recognition job to the Flink cluster that {@code flink run} was given. */
@Command(
    name = "kinestream-cluster.jar",
    description = "Run the recognition job on a Flink cluster.",
    footer = {
      "",
      "Example:",
      "  flink run -d -p 4 kinestream-cluster.jar --model s3://models/walk.model \\",
      "      --bootstrap-servers kafka:9092"
    })
public final class RecognitionMain {
  @Mixin private KafkaOptions kafkaOptions;

  @Mixin private RecognitionOptions options;

  private RecognitionMain() {}

  public static void main(String[] args) throws Exception {
    RecognitionMain main = new RecognitionMain();
    if (Submission.parse(main, args)) {
      main.submit();
    }
  }

  private void submit() throws Exception {
    StreamExecutionEnvironment env = Submission.environment();
    if (!options.namesModel()
        && env.getConfiguration().getOptional(StateRecoveryOptions.SAVEPOINT_PATH).isPresent()) {
      throw new InputException(
          "A job that starts from a savepoint needs --model: the model that it ran with, or everyday.");
    }
    env.configure(options.flinkSettings());
    Recognition recognition = options.recognition();
    KafkaConnection kafka = kafkaOptions.connection();
    Submission.checkCheckpoints(env.getConfiguration(), kafka, System.err::println);
    kafka.createTopics(options.partitions());
    RecognitionJob.onKafka(env, recognition, kafka, options.format());
    env.execute(RecognitionJob.NAME);
  }
}
