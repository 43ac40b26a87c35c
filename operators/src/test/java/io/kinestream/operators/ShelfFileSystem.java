package io.kinestream.operators;

import java.io.File;
import java.net.URI;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.FileSystemFactory;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.fs.local.LocalFileSystem;

/**
 * A file system that Flink finds as it finds a plugin's. Its paths are not the disk's, so only code
 * that goes through Flink can read them.
 */
public final class ShelfFileSystem extends LocalFileSystem implements FileSystemFactory {
  private static final String SHELF = "/on-the-shelf";

  static String locationOf(String file) {
    return "shelf:" + SHELF + new Path(file).getPath();
  }

  @Override
  public String getScheme() {
    return "shelf";
  }

  @Override
  public FileSystem create(URI uri) {
    return this;
  }

  @Override
  public File pathToFile(Path path) {
    return new File(path.getPath().substring(SHELF.length()));
  }
}
