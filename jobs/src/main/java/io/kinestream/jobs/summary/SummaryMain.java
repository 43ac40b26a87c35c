package io.kinestream.jobs.summary;

import io.kinestream.jobs.JobDefaults;
import io.kinestream.jobs.cluster.ShortManifests;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.Topics;
import io.kinestream.models.summary.SummaryRules;
import java.nio.file.Path;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Submits the summary job to the Flink cluster that {@code flink run} was given. */
@Command(
    name = "SummaryMain",
    description = "Turn activities into bouts and summaries, on a Flink cluster.")
public final class SummaryMain {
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

  @Option(names = "--once", description = "Summarise the activities that are there now, and end.")
  private boolean once;

  @Mixin private SummaryOptions options;

  private SummaryMain() {}

  /** Throws on wrong usage rather than exiting, because this may run inside a JobManager. */
  public static void main(String[] args) throws Exception {
    SummaryMain main = new SummaryMain();
    CommandLine command =
        new CommandLine(main).setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
    command.parseArgs(args);
    if (main.help) {
      command.usage(command.getOut());
      return;
    }
    SummaryRules rules = main.options.rules();
    KafkaConnection kafka = KafkaConnection.of(main.servers, main.configFile, main.topicPrefix);
    kafka.createTopics(Topics.DEFAULT_PARTITIONS);
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    env.configure(
        ShortManifests.under(
            JobDefaults.under(Configuration.fromMap(env.getConfiguration().toMap()))));
    SummaryJob.onKafka(env, rules, kafka, main.once);
    env.execute(SummaryJob.NAME);
  }
}
