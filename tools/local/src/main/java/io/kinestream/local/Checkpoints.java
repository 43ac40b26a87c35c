package io.kinestream.local;

import io.kinestream.models.InputException;
import java.io.DataInputStream;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.util.FileUtils;

/** The folder of one job's checkpoints and savepoints, over all its runs. */
public record Checkpoints(Path directory) {
  private static final String METADATA = "_metadata";
  private static final int MAGIC =
      org.apache.flink.runtime.checkpoint.Checkpoints.HEADER_MAGIC_NUMBER;

  /** The job's settings: where checkpoints go, and which one it resumes from. */
  public Configuration settings() {
    Configuration settings = new Configuration();
    settings.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, uri(directory));
    settings.set(
        CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
        ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION);
    newest().ifPresent(path -> settings.set(StateRecoveryOptions.SAVEPOINT_PATH, uri(path)));
    return settings;
  }

  /**
   * The newest whole checkpoint or savepoint, while no job writes here. Flink writes the metadata
   * last, and numbers on from the snapshot that it restored, so no file's time is trusted.
   */
  public Optional<Path> newest() {
    if (!Files.isDirectory(directory)) {
      return Optional.empty();
    }
    try (Stream<Path> files =
        Files.find(directory, 3, (path, attributes) -> path.endsWith(METADATA))) {
      return files
          .map(file -> Map.entry(numberOf(file), file))
          .max(Map.Entry.comparingByKey())
          .map(newest -> newest.getValue().getParent());
    } catch (IOException | UncheckedIOException e) {
      throw new InputException("The checkpoints in " + directory + " cannot be read: " + e, e);
    }
  }

  /**
   * Deletes what earlier runs left. Call it once the job is ready: its first checkpoint shares no
   * file with the one that it restored.
   */
  public void keepOnly(LocalJob job) {
    File[] entries =
        directory
            .toFile()
            .listFiles(
                (parent, name) ->
                    name.matches("[0-9a-f]{32}|savepoint-[0-9a-f-]+")
                        && !name.equals(job.id().toString()));
    if (entries != null) {
      Arrays.stream(entries).forEach(FileUtils::deleteDirectoryQuietly);
    }
  }

  /** Flink reads a URI's path as it stands, so a space must not become %20. */
  static String uri(Path path) {
    return org.apache.flink.core.fs.Path.fromLocalFile(path.toFile()).toString();
  }

  private static long numberOf(Path metadata) {
    try (DataInputStream in = new DataInputStream(Files.newInputStream(metadata))) {
      if (in.readInt() != MAGIC) {
        throw new IOException("It does not start as Flink's do.");
      }
      in.skipNBytes(Integer.BYTES); // The format's version.
      return in.readLong();
    } catch (IOException e) {
      throw new InputException(
          "The checkpoint "
              + metadata
              + " is damaged. Put back a copy, or delete its folder to go on without it.",
          e);
    }
  }
}
