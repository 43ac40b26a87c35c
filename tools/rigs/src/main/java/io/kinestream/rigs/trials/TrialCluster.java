package io.kinestream.rigs.trials;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.local.StateBackend;
import io.kinestream.local.state.Folder;
import io.kinestream.models.InputException;
import io.kinestream.models.store.ReadyModel;
import io.kinestream.rigs.cluster.BrokerProcess;
import io.kinestream.rigs.cluster.Image;
import io.kinestream.rigs.cluster.ProcessCluster;
import io.kinestream.rigs.cluster.Processes;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A broker and a Flink cluster in processes of their own, for the length of one trial. */
public record TrialCluster(Image image, int taskManagers, StateBackend backend) {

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
        "Starting the broker and Flink. Their logs are in " + folder.path().resolve("logs") + ".");
    try (Processes processes = new Processes(folder.path())) {
      if (!trial.run(
          new BrokerProcess(processes),
          new ProcessCluster(processes, image, taskManagers, backend))) {
        return false;
      }
    }
    folder.close();
    return true;
  }

  /** The arguments of the cluster jar. */
  static List<String> jobArguments(Path model, KafkaConnection kafka, long idleSeconds) {
    return List.of(
        "--model",
        ReadyModel.insteadOf(model).map(ReadyModel::key).orElse(model.toAbsolutePath().toString()),
        "--bootstrap-servers",
        kafka.bootstrapServers(),
        "--topic-prefix",
        kafka.topics().prefix(),
        "--idle-seconds",
        String.valueOf(idleSeconds));
  }
}
