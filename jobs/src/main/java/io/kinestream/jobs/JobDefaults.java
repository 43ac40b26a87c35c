package io.kinestream.jobs;

import io.kinestream.operators.Recognition;
import java.time.Duration;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.PipelineOptions;

/** The Flink settings that our jobs are built for. */
public final class JobDefaults {
  /** How long a read_committed consumer waits for a result, at most and roughly. */
  public static final Duration CHECKPOINT_INTERVAL = Duration.ofSeconds(1);

  private JobDefaults() {}

  /** Our settings, overridden by whatever the given configuration sets. */
  public static Configuration under(Configuration chosen) {
    Configuration all = new Configuration();
    all.set(PipelineOptions.GENERIC_TYPES, false);
    all.set(PipelineOptions.AUTO_GENERATE_UIDS, false);
    all.set(PipelineOptions.OBJECT_REUSE, true);
    all.set(PipelineOptions.MAX_PARALLELISM, Recognition.MAX_PARALLELISM);
    // Flink's default of 100 ms would be most of a result's delay.
    all.set(ExecutionOptions.BUFFER_TIMEOUT, Duration.ofMillis(5));
    all.set(CheckpointingOptions.CHECKPOINTING_INTERVAL, CHECKPOINT_INTERVAL);
    all.set(CheckpointingOptions.FS_WRITE_BUFFER_SIZE, 128 << 10);
    all.set(CheckpointingOptions.INCREMENTAL_CHECKPOINTS, true);
    all.addAll(chosen);
    // With much state, checkpoints would follow one another at once and take most of the CPU.
    if (!all.contains(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS)) {
      all.set(
          CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS,
          all.get(CheckpointingOptions.CHECKPOINTING_INTERVAL).multipliedBy(4).dividedBy(5));
    }
    return all;
  }
}
