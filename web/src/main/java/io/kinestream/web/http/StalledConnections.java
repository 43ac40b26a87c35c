package io.kinestream.web.http;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.ssl.SslConnection;
import org.eclipse.jetty.util.thread.Scheduler;

/**
 * Closes a connection that goes too long without a new request. An idle timeout alone would let a
 * client hold one for ever, by sending its headers a byte at a time.
 */
final class StalledConnections implements Connection.Listener {
  private final Scheduler scheduler;
  private final Duration longest;
  private final Map<Connection, Scheduler.Task> checks = new ConcurrentHashMap<>();

  StalledConnections(Scheduler scheduler, Duration longest) {
    this.scheduler = scheduler;
    this.longest = longest;
  }

  @Override
  public void onOpened(Connection connection) {
    if (!(connection instanceof SslConnection)) {
      checks.put(connection, nextCheck(connection, 0));
    }
  }

  @Override
  public void onClosed(Connection connection) {
    Scheduler.Task check = checks.remove(connection);
    if (check != null) {
      check.cancel();
    }
  }

  int open() {
    return checks.size();
  }

  private Scheduler.Task nextCheck(Connection connection, long requestsBefore) {
    return scheduler.schedule(
        () -> {
          long requests = connection.getMessagesIn();
          if (requests == requestsBefore) {
            connection.getEndPoint().close();
          } else {
            checks.computeIfPresent(connection, (same, done) -> nextCheck(connection, requests));
          }
        },
        longest);
  }
}
