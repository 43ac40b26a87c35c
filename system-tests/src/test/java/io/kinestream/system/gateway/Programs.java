package io.kinestream.system.gateway;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Outside programs that tests drive. */
public final class Programs {
  private Programs() {}

  /** Where a program is. Without it the test is skipped, or fails in CI. */
  public static Path find(String name) {
    Optional<Path> found =
        Stream.of((System.getenv("PATH") + ":/usr/sbin").split(":"))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(
        found.isPresent() || System.getenv("CI") != null, "Install " + name + " to run this test.");
    return found.orElseThrow(() -> new AssertionError(name + " is not installed."));
  }
}
