package io.kinestream.cli.results;

import io.kinestream.models.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.StateRecoveryOptions;

/** The folder of a run's checkpoints and savepoints. */
record Checkpoints(Path directory) {
  /** The job's settings: where checkpoints go, and which one it resumes from. */
  Configuration settings() {
    Configuration settings = new Configuration();
    settings.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, directory.toUri().toString());
    settings.set(
        CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
        ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION);
    newest()
        .ifPresent(
            path -> settings.set(StateRecoveryOptions.SAVEPOINT_PATH, path.toUri().toString()));
    return settings;
  }

  /** Flink writes the file _metadata last, so a folder that has one is whole. */
  private Optional<Path> newest() {
    if (!Files.isDirectory(directory)) {
      return Optional.empty();
    }
    try (Stream<Path> files =
        Files.find(directory, 3, (path, attributes) -> path.endsWith("_metadata"))) {
      return files
          .max(Comparator.comparingLong(path -> path.toFile().lastModified()))
          .map(Path::getParent);
    } catch (IOException e) {
      throw new InputException("The checkpoints in " + directory + " cannot be read: " + e, e);
    }
  }
}
