package io.kinestream.system.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;

/** The public recordings, which are not part of the project. */
public final class RealData {
  private RealData() {}

  /** A file in the folder that KINESTREAM_DATA names. Without that variable the test is skipped. */
  public static Path file(String name) {
    String folder = System.getenv("KINESTREAM_DATA");
    assumeTrue(folder != null, "Set KINESTREAM_DATA to run the tests on real recordings.");
    return Path.of(folder, name);
  }
}
