package io.kinestream.gateway.http;

import static java.util.Objects.requireNonNullElse;

import io.kinestream.gateway.access.ServerCertificate;
import io.kinestream.gateway.access.Tokens;
import io.kinestream.gateway.formats.Refused;
import io.kinestream.gateway.formats.ServedModel;
import io.kinestream.gateway.topics.GatewayCounts;
import io.kinestream.gateway.topics.GatewayStore;
import io.kinestream.models.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.ConnectionFactory;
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

/** The gateway's HTTP server, on Jetty. */
public final class GatewayServer implements AutoCloseable {
  /**
   * Up to four accept and select. The others only parse, so more than the cores would just take
   * time from the job and the compiler. Their number bounds the unpacked bodies in memory.
   */
  private static final int THREADS =
      4 + Math.min(12, Runtime.getRuntime().availableProcessors() + 1);

  private static final int MAX_HEADER_BYTES = 8192;

  private final Server server;
  private final StalledConnections stalled;
  private final ServerConnector main;
  private final @Nullable ServerConnector plain;

  /** Starts serving. It throws {@link InputException} if a port cannot be had. */
  public GatewayServer(
      HttpSettings settings,
      ServedModel model,
      Tokens tokens,
      GatewayStore store,
      GatewayCounts counts) {
    QueuedThreadPool threads = new QueuedThreadPool(THREADS, 4);
    threads.setName("gateway-http");
    server = new Server(threads);
    stalled = new StalledConnections(server.getScheduler(), settings.patience().multipliedBy(2));
    counts.gauge("connections", stalled::open);
    main = connector(settings, settings.port(), settings.certificate());
    plain = settings.plainPort() == null ? null : connector(settings, settings.plainPort(), null);
    server.addBean(new NetworkConnectionLimit(settings.maxConnections(), server));
    server.setHandler(new GracefulHandler(new Router(settings, model, tokens, store, counts)));
    // Jetty's own error page would repeat the URL, and so the token.
    server.setErrorHandler(
        (request, response, sent) -> {
          int status = response.getStatus();
          Answer.of(
                  new Refused(
                      status,
                      status < 500 ? "malformed" : "unavailable",
                      org.eclipse.jetty.http.HttpStatus.getMessage(status) + "."))
              .send(response, sent);
          return true;
        });
    server.setStopTimeout(6000);
    try {
      server.start();
    } catch (Exception e) {
      close();
      Throwable cause = requireNonNullElse(e.getCause(), e);
      throw new InputException(
          "The gateway cannot listen ("
              + e.getMessage()
              + ": "
              + cause.getMessage()
              + "). Choose another --port or --host.",
          e);
    }
  }

  public int port() {
    return main.getLocalPort();
  }

  /** The second port, for plain HTTP, if there is one. */
  public OptionalInt plainPort() {
    return plain == null ? OptionalInt.empty() : OptionalInt.of(plain.getLocalPort());
  }

  /** Answers the requests that are under way, and stops. */
  @Override
  public void close() {
    try {
      server.stop();
    } catch (Exception e) {
      LoggerFactory.getLogger(GatewayServer.class)
          .warn("The gateway did not stop cleanly: {}", e.toString());
    }
  }

  private ServerConnector connector(
      HttpSettings settings, int port, @Nullable ServerCertificate certificate) {
    HttpConfiguration http = new HttpConfiguration();
    http.setSendServerVersion(false);
    http.setRequestHeaderSize(MAX_HEADER_BYTES);
    // Each connection would keep a cache of some 100 KB.
    http.setHeaderCacheSize(0);
    // A subject may hold any character. No path leads to a file, and routes match it undecoded.
    http.setUriCompliance(UriCompliance.UNSAFE);
    List<ConnectionFactory> protocols = new ArrayList<>();
    if (certificate != null) {
      // One certificate serves every name, so the name that a client asks for is not checked.
      http.addCustomizer(new SecureRequestCustomizer(false));
      SslContextFactory.Server tls = new SslContextFactory.Server();
      tls.setSslContext(certificate.sslContext());
      protocols.add(new SslConnectionFactory(tls, "http/1.1"));
    }
    protocols.add(new HttpConnectionFactory(http));
    ServerConnector connector =
        new ServerConnector(server, 1, 1, protocols.toArray(ConnectionFactory[]::new));
    connector.setHost(settings.host());
    connector.setPort(port);
    connector.setAcceptQueueSize(1024);
    connector.setIdleTimeout(settings.patience().multipliedBy(2).toMillis());
    connector.addEventListener(stalled);
    server.addConnector(connector);
    return connector;
  }
}
