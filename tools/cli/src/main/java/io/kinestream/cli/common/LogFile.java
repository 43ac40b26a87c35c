package io.kinestream.cli.common;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/** The file that takes the logs of Flink, Kafka and DL4J, so that the terminal stays readable. */
public final class LogFile {
  /** The system property that log4j2.properties reads. */
  private static final String PROPERTY = "kinestream.log";

  private LogFile() {}

  /** Settles the file. Call it before anything logs. */
  public static void choose() {
    System.setProperty(PROPERTY, path().toString());
    try {
      // A new log is private. One that exists, such as /dev/null, must stay as it is.
      System.setProperty(
          PROPERTY + ".mode", PosixFilePermissions.toString(Files.getPosixFilePermissions(path())));
    } catch (IOException | UnsupportedOperationException absent) {
      System.clearProperty(PROPERTY + ".mode");
    }
  }

  /** KINESTREAM_LOG, or else a file for this process in the temporary folder. */
  public static Path path() {
    String chosen = System.getProperty(PROPERTY, System.getenv("KINESTREAM_LOG"));
    return chosen != null
        ? Path.of(chosen)
        : Path.of(
            System.getProperty("java.io.tmpdir"),
            "kinestream-" + ProcessHandle.current().pid() + ".log");
  }
}
