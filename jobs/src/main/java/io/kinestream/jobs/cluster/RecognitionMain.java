package io.kinestream.jobs.cluster;

import io.kinestream.jobs.JobDefaults;
import io.kinestream.jobs.RecognitionJob;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.Topics;
import io.kinestream.operators.Recognition;
import java.nio.file.Path;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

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
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  private boolean help;

  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description = "The Kafka brokers, separated by commas.")
  private @Nullable String servers;

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "A properties file for every Kafka client, as for TLS and SASL.")
  private @Nullable Path configFile;

  @Option(
      names = "--topic-prefix",
      paramLabel = "PREFIX",
      description = "The start of every topic's name (default: ${DEFAULT-VALUE}).")
  private String topicPrefix = Topics.DEFAULT_PREFIX;

  @Mixin private RecognitionOptions options;

  private RecognitionMain() {}

  /** Throws on wrong usage rather than exiting, because this may run inside a JobManager. */
  public static void main(String[] args) throws Exception {
    RecognitionMain main = new RecognitionMain();
    CommandLine command =
        new CommandLine(main).setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
    command.parseArgs(args);
    if (main.help) {
      command.usage(command.getOut());
    } else {
      main.submit();
    }
  }

  private void submit() throws Exception {
    Recognition recognition = options.recognition();
    KafkaConnection kafka = KafkaConnection.of(servers, configFile, topicPrefix);
    kafka.createTopics(options.partitions());
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    env.configure(
        ShortManifests.under(
            JobDefaults.under(Configuration.fromMap(env.getConfiguration().toMap()))));
    RecognitionJob.onKafka(env, recognition, kafka, options.format());
    env.execute(RecognitionJob.NAME);
  }
}
