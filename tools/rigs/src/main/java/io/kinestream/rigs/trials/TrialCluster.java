package io.kinestream.rigs.trials;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.local.state.Folder;
import io.kinestream.models.InputException;
import io.kinestream.models.store.ReadyModel;
import io.kinestream.rigs.cluster.BrokerProcess;
import io.kinestream.rigs.cluster.ClusterPlan;
import io.kinestream.rigs.cluster.ProcessCluster;
import io.kinestream.rigs.cluster.Processes;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A broker and a Flink cluster in processes of their own, for the length of one trial. */
public record TrialCluster(ClusterPlan plan) {

  /** A trial, which says whether it passed. */
  @FunctionalInterface
  public interface Trial {
    boolean run(BrokerProcess broker, ProcessCluster cluster);
  }

  /**
   * Runs a trial, and returns whether it passed.
   *
   * @param workDir an empty folder for logs, topics and checkpoints, or null for a temporary one,
   *     which is kept only after a failure
   */
  public boolean run(@Nullable Path workDir, Consumer<String> notes, Trial trial) {
    Folder folder = Folder.orTemporary(workDir);
    String[] entries = folder.path().toFile().list();
    if (entries == null || entries.length > 0) {
      throw new InputException("--work-dir must be empty, and " + folder.path() + " is not.");
    }
    notes.accept(
        "Starting the broker and "
            + plan
            + ". Their logs are in "
            + folder.path().resolve("logs")
            + ".");
    try (Processes processes = new Processes(folder.path())) {
      if (!trial.run(new BrokerProcess(processes), new ProcessCluster(processes, plan))) {
        return false;
      }
    }
    folder.close();
    return true;
  }

  /** What the cluster jar is given for a model in a local file, or a ready-made one. */
  public static String locationOf(Path model) {
    return ReadyModel.insteadOf(model)
        .map(ReadyModel::key)
        .orElse(model.toAbsolutePath().toString());
  }

  /** The arguments of the cluster jar. */
  static List<String> jobArguments(String model, KafkaConnection kafka, long idleSeconds) {
    return List.of(
        "--model",
        model,
        "--bootstrap-servers",
        kafka.bootstrapServers(),
        "--topic-prefix",
        kafka.topics().prefix(),
        "--idle-seconds",
        String.valueOf(idleSeconds),
        // As long again, so that a soak goes through the whole life of a stream.
        "--remember-days",
        String.valueOf(idleSeconds / 86_400.0));
  }
}
