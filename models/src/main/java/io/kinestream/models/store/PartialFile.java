package io.kinestream.models.store;

import java.nio.file.FileSystems;
import java.nio.file.Path;

/** Names the file that is written in another's place, and moved there once it is whole. */
public final class PartialFile {
  private PartialFile() {}

  /** It is deleted if the process ends first, as on Ctrl-C. */
  public static Path of(Path file) {
    Path partial = file.resolveSibling(file.getFileName() + ".partial");
    if (partial.getFileSystem().equals(FileSystems.getDefault())) {
      partial.toFile().deleteOnExit();
    }
    return partial;
  }
}
