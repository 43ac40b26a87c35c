package io.kinestream.jobs.summary;

import io.kinestream.jobs.cluster.KafkaOptions;
import io.kinestream.jobs.cluster.Submission;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.Topics;
import io.kinestream.models.summary.SummaryRules;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Submits the summary job to the Flink cluster that {@code flink run} was given. */
@Command(
    name = "SummaryMain",
    description = "Turn activities into bouts and summaries, on a Flink cluster.")
public final class SummaryMain {
  @Mixin private KafkaOptions kafkaOptions;

  @Option(names = "--once", description = "Summarise the activities that are there now, and end.")
  private boolean once;

  @Mixin private SummaryOptions options;

  private SummaryMain() {}

  public static void main(String[] args) throws Exception {
    SummaryMain main = new SummaryMain();
    if (!Submission.parse(main, args)) {
      return;
    }
    SummaryRules rules = main.options.rules();
    KafkaConnection kafka = main.kafkaOptions.connection();
    kafka.createTopics(Topics.DEFAULT_PARTITIONS);
    StreamExecutionEnvironment env = Submission.environment();
    Submission.checkCheckpoints(env.getConfiguration(), kafka, System.err::println);
    SummaryJob.onKafka(env, rules, kafka, main.once);
    env.execute(SummaryJob.NAME);
  }
}
