package io.kinestream.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import io.kinestream.models.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Serves the page and its views of the fleet. It changes nothing. */
final class PageServer implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int THREADS = 8;
  private static final Pattern LOOPBACK_HOST =
      Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[[0:]+1])(:\\d+)?");

  private record Reply(int status, String type, byte[] body) {
    static Reply text(int status, String message) {
      return new Reply(status, "text/plain", (message + "\n").getBytes(UTF_8));
    }
  }

  private final Map<String, Reply> files =
      Map.of(
          "/",
          file("index.html", "text/html"),
          "/page.css",
          file("page.css", "text/css"),
          "/page.js",
          file("page.js", "text/javascript"),
          "/cards.js",
          file("cards.js", "text/javascript"),
          "/rows.js",
          file("rows.js", "text/javascript"),
          "/days.js",
          file("days.js", "text/javascript"),
          "/charts.js",
          file("charts.js", "text/javascript"),
          "/text.js",
          file("text.js", "text/javascript"),
          "/icon.svg",
          file("icon.svg", "image/svg+xml"));
  private final Fleet fleet;
  private final String source;
  private final String host;
  private final boolean loopback;
  private final @Nullable DashboardLock lock;
  private final HttpServer server;
  private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);

  /**
   * Starts serving.
   *
   * @param source what the page's heading says that the results are
   */
  PageServer(Fleet fleet, String source, String host, int port, @Nullable DashboardLock lock) {
    this.lock = lock;
    this.fleet = fleet;
    this.source = source;
    this.host = host;
    if (port < 0 || port > 65_535) {
      throw new InputException("The dashboard's port must be from 0 to 65535, not " + port + ".");
    }
    try {
      InetSocketAddress address = new InetSocketAddress(host, port);
      loopback = !address.isUnresolved() && address.getAddress().isLoopbackAddress();
      if (!loopback && lock == null) {
        throw new InputException("On " + host + " the dashboard needs a token.");
      }
      server = create(address, lock == null ? null : lock.tls());
    } catch (IOException e) {
      throw new InputException(
          "The dashboard cannot listen on "
              + host
              + ":"
              + port
              + " ("
              + e.getMessage()
              + "). Choose another address or port.",
          e);
    }
    server.setExecutor(threads);
    server.createContext("/", this::handle);
    server.start();
  }

  private static HttpServer create(InetSocketAddress address, @Nullable SSLContext tls)
      throws IOException {
    // Without a limit in seconds, a few clients that never finish a request would hold every
    // thread.
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "10");
    if (tls == null) {
      return HttpServer.create(address, 0);
    }
    HttpsServer secure = HttpsServer.create(address, 0);
    secure.setHttpsConfigurator(new HttpsConfigurator(tls));
    return secure;
  }

  URI uri() {
    String name = host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
    return URI.create(
        (server instanceof HttpsServer ? "https://" : "http://")
            + name
            + ":"
            + server.getAddress().getPort()
            + "/");
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      Reply reply = answer(exchange);
      com.sun.net.httpserver.Headers headers = exchange.getResponseHeaders();
      headers.set("Content-Type", reply.type + "; charset=utf-8");
      headers.set(
          "Content-Security-Policy",
          "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'");
      headers.set("X-Content-Type-Options", "nosniff");
      headers.set("Cache-Control", "no-store");
      headers.set("Referrer-Policy", "no-referrer");
      headers.set("Allow", "GET, HEAD");
      boolean head = exchange.getRequestMethod().equals("HEAD");
      exchange.sendResponseHeaders(reply.status, head ? -1 : reply.body.length);
      if (!head) {
        exchange.getResponseBody().write(reply.body);
      }
    }
  }

  private Reply answer(HttpExchange exchange) throws IOException {
    if (loopback && !isLocal(exchange.getRequestHeaders().getFirst("Host"))) {
      // Otherwise any web site could point its own name at 127.0.0.1 and read the subjects' data.
      return Reply.text(403, "Open the dashboard at " + uri());
    }
    if (lock != null && !lock.admits(exchange)) {
      exchange.getResponseHeaders().set("WWW-Authenticate", "Bearer");
      return Reply.text(401, "Add ?token= and the operator's token to this address.");
    }
    if (!List.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
      return Reply.text(405, "Only GET and HEAD are served.");
    }
    URI asked = exchange.getRequestURI();
    if (!"/fleet".equals(asked.getPath())) {
      return files.getOrDefault(
          String.valueOf(asked.getPath()), Reply.text(404, "There is no such page."));
    }
    try {
      Query query = Query.parse(Objects.requireNonNullElse(asked.getRawQuery(), ""));
      ObjectNode view = fleet.view(query, System.currentTimeMillis()).put("source", source);
      return new Reply(200, "application/json", JSON.writeValueAsBytes(view));
    } catch (InputException e) {
      return Reply.text(400, String.valueOf(e.getMessage()));
    }
  }

  private boolean isLocal(@Nullable String header) {
    return header != null
        && (LOOPBACK_HOST.matcher(header).matches()
            || header.equalsIgnoreCase(uri().getAuthority()));
  }

  private static Reply file(String name, String type) {
    try (InputStream in = PageServer.class.getResourceAsStream(name)) {
      return new Reply(200, type, requireNonNull(in, name).readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
