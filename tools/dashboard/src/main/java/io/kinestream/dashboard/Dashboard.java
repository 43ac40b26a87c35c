package io.kinestream.dashboard;

import io.kinestream.kafka.KafkaConnection;
import java.net.URI;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A live page about the result topics. It only reads them, and belongs to no consumer group. */
public final class Dashboard implements AutoCloseable {
  public static final String DEFAULT_HOST = "127.0.0.1";
  public static final int DEFAULT_PORT = 8090;

  /** Longer than the recognition job waits for a missing packet. */
  public static final Duration DEFAULT_SILENCE = Duration.ofSeconds(15);

  private final PageServer server;
  private final Feed feed;
  private final SummaryFeed summaries;

  private Dashboard(PageServer server, Feed feed, SummaryFeed summaries) {
    this.server = server;
    this.summaries = summaries;
    this.feed = feed;
  }

  /**
   * Starts reading and serving.
   *
   * @param title what the page's heading says that the results are
   * @param port 0 for a free one
   * @param silence the time without a result after which a subject is shown as silent
   * @throws InputException if the port is taken, or the brokers or the topics are not there
   */
  public static Dashboard start(
      KafkaConnection kafka, String title, String host, int port, Duration silence) {
    return start(kafka, title, host, port, silence, null);
  }

  /** The same behind a lock, without which only a loopback address is served. */
  public static Dashboard start(
      KafkaConnection kafka,
      String title,
      String host,
      int port,
      Duration silence,
      @Nullable DashboardLock lock) {
    Fleet fleet = new Fleet(silence);
    PageServer server = new PageServer(fleet, title, host, port, lock);
    try {
      return new Dashboard(server, new Feed(kafka, fleet), new SummaryFeed(kafka, fleet));
    } catch (RuntimeException e) {
      server.close();
      throw e;
    }
  }

  /** The page's address. */
  public URI uri() {
    return server.uri();
  }

  /** The address that opens it, with its token if it needs one. */
  public String link() {
    return server.link();
  }

  @Override
  public void close() {
    server.close();
    feed.close();
    summaries.close();
  }
}
