package io.kinestream.operators.streams;

import io.kinestream.models.InputException;
import java.io.Serializable;
import java.time.Duration;

/**
 * How long a silent stream is held.
 *
 * @param idle until it no longer counts as active
 * @param memory from then until it is forgotten
 */
public record StreamLifetime(Duration idle, Duration memory) implements Serializable {
  private static final Duration RESUMABLE = Duration.ofDays(1);

  public StreamLifetime {
    if (idle.toMillis() < 1000) {
      throw new InputException("The idle timeout must be at least a second.");
    }
    if (memory.isNegative()) {
      throw new InputException("The time for which a stream is remembered cannot be negative.");
    }
  }

  /**
   * For how much of its memory a stream keeps its windows and decoders too. A device that uploads
   * now and then so gets the very results of one that streams.
   */
  public Duration resumable() {
    return memory.compareTo(RESUMABLE) < 0 ? memory : RESUMABLE;
  }
}
