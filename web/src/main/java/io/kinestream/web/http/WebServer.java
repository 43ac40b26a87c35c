package io.kinestream.web.http;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntSupplier;
import javax.net.ssl.SSLContext;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.ConnectionFactory;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.SslConnectionFactory;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Listens on some ports, with or without TLS, and lets no slow client hold a connection. */
public final class WebServer implements AutoCloseable {
  /**
   * What the server allows.
   *
   * @param threads of which two accept and select for each port
   * @param idle how long a connection may go without a new request
   * @param grace how long closing waits for the requests that are under way
   */
  public record Limits(
      int threads, int connections, int headerBytes, Duration idle, Duration grace) {}

  private final String name;
  private final Limits limits;
  private final Server server;
  private final StalledConnections stalled;

  /** The name is for its threads and the log. */
  public WebServer(String name, Limits limits) {
    this.name = name;
    this.limits = limits;
    QueuedThreadPool threads = new QueuedThreadPool(limits.threads, 4);
    threads.setName(name + "-http");
    server = new Server(threads);
    stalled = new StalledConnections(server.getScheduler(), limits.idle);
  }

  /**
   * Adds a port, which is plain HTTP without a TLS context.
   *
   * @param port 0 for a free one
   * @return the port's number once the server has started
   */
  public IntSupplier listen(String host, int port, @Nullable SSLContext tls) {
    HttpConfiguration http = new HttpConfiguration();
    http.setSendServerVersion(false);
    http.setRequestHeaderSize(limits.headerBytes);
    // Each connection would keep a cache of some 100 KB.
    http.setHeaderCacheSize(0);
    // A subject may hold any character. No path leads to a file, and routes match it undecoded.
    http.setUriCompliance(UriCompliance.UNSAFE);
    List<ConnectionFactory> protocols = new ArrayList<>();
    if (tls != null) {
      // One certificate serves every name, so the name that a client asks for is not checked.
      http.addCustomizer(new SecureRequestCustomizer(false));
      SslContextFactory.Server factory = new SslContextFactory.Server();
      factory.setSslContext(tls);
      protocols.add(new SslConnectionFactory(factory, "http/1.1"));
    }
    protocols.add(new HttpConnectionFactory(http));
    ServerConnector connector =
        new ServerConnector(server, 1, 1, protocols.toArray(ConnectionFactory[]::new));
    connector.setHost(host);
    connector.setPort(port);
    connector.setAcceptQueueSize(1024);
    connector.setIdleTimeout(limits.idle.toMillis());
    connector.addEventListener(stalled);
    server.addConnector(connector);
    return connector::getLocalPort;
  }

  /**
   * Starts serving.
   *
   * @param errors words a failure from its status and a sentence, since Jetty's own error page
   *     would repeat the URL, and so a token
   * @throws IOException if a port cannot be had
   */
  public void start(Handler handler, BiFunction<Integer, String, Answer> errors)
      throws IOException {
    server.addBean(new NetworkConnectionLimit(limits.connections, server));
    server.setHandler(new GracefulHandler(handler));
    server.setErrorHandler(
        (request, response, sent) -> {
          int status = response.getStatus();
          errors.apply(status, HttpStatus.getMessage(status) + ".").send(response, sent);
          return true;
        });
    server.setStopTimeout(limits.grace.toMillis());
    try {
      server.start();
    } catch (Exception e) {
      close();
      throw new IOException(e.getMessage(), requireNonNullElse(e.getCause(), e));
    }
  }

  public int openConnections() {
    return stalled.open();
  }

  @Override
  public void close() {
    try {
      server.stop();
    } catch (Exception e) {
      LoggerFactory.getLogger(WebServer.class)
          .warn("The {} did not stop cleanly: {}", name, e.toString());
    }
  }
}
