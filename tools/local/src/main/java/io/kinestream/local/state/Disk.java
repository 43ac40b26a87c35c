package io.kinestream.local.state;

import io.kinestream.models.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The disk of a state folder, on which room is kept for the jobs to finish what was taken. */
public final class Disk {
  private static final long MAX_RESERVE_BYTES = 1L << 30;

  private final Path folder;
  private final FileStore store;
  private final long reserveBytes;

  /** Takes a folder that exists. */
  public Disk(Path folder) {
    this.folder = folder;
    try {
      store = Files.getFileStore(folder);
      reserveBytes = Math.min(MAX_RESERVE_BYTES, store.getTotalSpace() / 10);
    } catch (IOException e) {
      throw new InputException("The disk of " + folder + " cannot be measured: " + e, e);
    }
  }

  /** Why no more samples should be taken, or nothing. It names no path, since devices hear it. */
  public Optional<String> shortage() {
    long free = freeBytes();
    return free >= reserveBytes
        ? Optional.empty()
        : Optional.of(
            "The server's disk is nearly full: "
                + (free >> 20)
                + " MiB are free, and it takes samples again at "
                + (reserveBytes >> 20)
                + " MiB.");
  }

  /** Whether a broker should stop before a write fails. */
  public boolean isFull() {
    return freeBytes() < reserveBytes / 8;
  }

  /** Whether a broker that stopped can start, and not have to stop again at once. */
  public boolean hasRoom() {
    return freeBytes() >= reserveBytes / 4;
  }

  /** Refuses to start where the first write would fail. */
  public void requireRoom() {
    if (isFull()) {
      throw new InputException(
          "The disk of "
              + folder
              + " is full. Free "
              + (reserveBytes >> 20)
              + " MiB, and start again.");
    }
  }

  private long freeBytes() {
    try {
      return store.getUsableSpace();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
