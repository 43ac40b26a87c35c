package io.kinestream.rigs.benchmarks;

import io.kinestream.models.InputException;
import java.time.Duration;

/**
 * How long a benchmark runs, and on what.
 *
 * @param packets the packets in a backlog
 * @param measured the least time to measure; zero for a single pass
 */
public record BenchmarkSize(int parallelism, int packets, Duration warmUp, Duration measured) {
  public BenchmarkSize {
    if (parallelism < 1 || packets < 1 || warmUp.isNegative() || measured.isNegative()) {
      throw new InputException(
          "The parallelism and the packets must be at least 1, and the seconds at least 0.");
    }
  }
}
