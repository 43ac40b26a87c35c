package io.kinestream.local;

import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a run has started, to be closed in the reverse order. */
final class OwnedParts implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(OwnedParts.class);

  private final Deque<AutoCloseable> parts = new ConcurrentLinkedDeque<>();

  private OwnedParts() {}

  /** Starts a run. If that fails half way, the parts started so far are closed. */
  static <T> T starting(Function<OwnedParts, T> start) {
    OwnedParts parts = new OwnedParts();
    try {
      return start.apply(parts);
    } catch (RuntimeException | Error e) {
      parts.close();
      throw e;
    }
  }

  <T extends AutoCloseable> T own(T part) {
    parts.push(part);
    return part;
  }

  @Override
  public void close() {
    for (AutoCloseable part = parts.poll(); part != null; part = parts.poll()) {
      try {
        part.close();
      } catch (Exception e) {
        LOG.warn("A part of the run did not stop cleanly.", e);
      }
    }
  }
}
