package io.kinestream.jobs.cluster;

import io.kinestream.jobs.JobDefaults;
import org.apache.flink.configuration.Configuration;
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
}
