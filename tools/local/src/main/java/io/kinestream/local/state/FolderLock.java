package io.kinestream.local.state;

import io.kinestream.models.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Keeps a second run out of a folder. The system lets go of it when the process dies. */
public final class FolderLock implements AutoCloseable {
  /** Closing any channel to a file drops the process's lock on it, so a second is never opened. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel channel;

  private FolderLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /** Locks a folder that exists, or throws {@link InputException} if a run has it. */
  public static FolderLock on(Path folder) {
    FolderLock lock = ifFree(folder);
    if (lock == null) {
      throw new InputException(
          "Another run is using the state folder "
              + folder
              + ". Stop it, or choose another --state-dir.");
    }
    return lock;
  }

  /** Locks a folder that exists, or gives null if a run has it. */
  public static synchronized @Nullable FolderLock ifFree(Path folder) {
    try {
      Path file = folder.toRealPath().resolve("lock");
      if (!HELD.contains(file)) {
        FileChannel channel =
            FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (channel.tryLock() != null) {
          HELD.add(file);
          return new FolderLock(file, channel);
        }
        channel.close();
      }
    } catch (IOException e) {
      throw new InputException("The state folder " + folder + " cannot be written: " + e, e);
    }
    return null;
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      HELD.remove(file);
    }
  }
}
