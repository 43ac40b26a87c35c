package io.kinestream.cli.common;

import java.nio.file.Path;

/** The file that takes the logs of Flink, Kafka and DL4J, so that the terminal stays readable. */
public final class LogFile {
  /** The system property that log4j2.properties reads. */
  private static final String PROPERTY = "kinestream.log";

  private LogFile() {}

  /** Settles the file. Call it before anything logs. */
  public static void choose() {
    System.setProperty(PROPERTY, path().toString());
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
