package io.kinestream.local.state;

import io.kinestream.models.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A folder that the user chose and that is kept, or a temporary one that closing deletes. */
public record Folder(Path path, boolean temporary) implements AutoCloseable {
  /** Creates the given folder if need be, or a temporary one for null. */
  public static Folder orTemporary(@Nullable Path chosen) {
    try {
      return chosen == null
          ? new Folder(Files.createTempDirectory("kinestream-"), true)
          : new Folder(Files.createDirectories(chosen).toAbsolutePath(), false);
    } catch (IOException e) {
      throw new InputException("A folder for state cannot be made: " + e, e);
    }
  }

  @Override
  public void close() {
    if (temporary) {
      org.apache.flink.util.FileUtils.deleteDirectoryQuietly(path.toFile());
    }
  }
}
