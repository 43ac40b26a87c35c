package io.kinestream.local.state;

import io.kinestream.models.InputException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A folder that the user chose and that is kept, or a temporary one that closing deletes. Either is
 * for its owner alone.
 */
public record Folder(Path path, boolean temporary) implements AutoCloseable {
  private static final int STICKY_BIT = 1 << 9;

  /** Creates the given folder if need be, or a temporary one for null. */
  public static Folder orTemporary(@Nullable Path chosen) {
    try {
      if (chosen == null) {
        return new Folder(Files.createTempDirectory("kinestream-"), true);
      }
      Path path = Files.createDirectories(chosen).toAbsolutePath();
      makePrivate(path);
      return new Folder(path, false);
    } catch (IOException e) {
      throw new InputException("A folder for state cannot be made: " + e, e);
    }
  }

  /** An empty folder inside another, which closing deletes. A crash may have left one there. */
  public static Folder scratchIn(Path parent) {
    Path path = parent.resolve("flink-scratch");
    new Folder(path, true).close();
    return new Folder(orTemporary(path).path, true);
  }

  /**
   * A folder that all share, or that is another account's, stays as it is. What we keep in it has
   * folders of its own, which are ours and so private.
   */
  private static void makePrivate(Path path) throws IOException {
    if (!path.getFileSystem().supportedFileAttributeViews().contains("unix")
        || ((Integer) Files.getAttribute(path, "unix:mode") & STICKY_BIT) != 0) {
      return;
    }
    try {
      Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rwx------"));
    } catch (FileSystemException e) {
      LoggerFactory.getLogger(Folder.class)
          .warn("{} cannot be made private: {}", path, e.toString());
    }
  }

  @Override
  public void close() {
    if (temporary) {
      org.apache.flink.util.FileUtils.deleteDirectoryQuietly(path.toFile());
    }
  }
}
