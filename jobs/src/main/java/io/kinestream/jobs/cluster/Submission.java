package io.kinestream.jobs.cluster;

import io.kinestream.jobs.JobDefaults;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.models.InputException;
import java.time.Duration;
import java.util.function.Consumer;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import picocli.CommandLine;

/** What every main class of the cluster jar does before it builds its job. */
public final class Submission {
  private Submission() {}

  /**
   * Fills in a command's options. Wrong usage throws rather than exits, because this may run inside
   * a JobManager.
   *
   * @return false if help was asked for, and has been printed
   */
  public static boolean parse(Object options, String[] args) {
    CommandLine command =
        new CommandLine(options).setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
    command
        .getCommandSpec()
        .addOption(
            CommandLine.Model.OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .description("Show this help.")
                .build());
    return !CommandLine.printHelpIfRequested(command.parseArgs(args));
  }

  /** The environment of {@code flink run}, with our defaults under the cluster's settings. */
  public static StreamExecutionEnvironment environment() {
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    env.configure(
        RocksDbDefaults.under(
            JobDefaults.under(Configuration.fromMap(env.getConfiguration().toMap()))));
    return env;
  }

  /**
   * Refuses checkpoint settings under which every result would be lost, and warns of those that
   * fail only once the fleet has grown.
   */
  public static void checkCheckpoints(
      ReadableConfig flink, KafkaConnection kafka, Consumer<String> warnings) {
    Duration timeout = kafka.transactionTimeout();
    Duration interval = flink.get(CheckpointingOptions.CHECKPOINTING_INTERVAL);
    Duration pause = flink.get(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS);
    if (interval == null
        || interval.isZero()
        || interval.compareTo(timeout) >= 0
        || pause.compareTo(timeout) >= 0) {
      throw new InputException(
          "Results are committed at checkpoints, and the brokers abort them after "
              + timeout.toSeconds()
              + " s. Set execution.checkpointing.interval and min-pause well below that.");
    }
    if (flink.getOptional(CheckpointingOptions.CHECKPOINTS_DIRECTORY).isEmpty()) {
      warnings.accept(
          "WARNING: execution.checkpointing.dir is not set, so checkpoints go to the JobManager's memory, which takes 5 MB"
              + " a subtask. Past about a thousand streams the job will restart without end.");
    }
  }
}
