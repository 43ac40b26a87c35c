package io.kinestream.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.HttpExchange;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Keeps out whoever lacks the operator's token, when the dashboard listens beyond loopback. */
public final class DashboardLock {
  private static final String COOKIE = "kinestream-dashboard=";

  private final byte[] token;
  private final String cookie;
  private final @Nullable SSLContext tls;

  /** Takes the token, and what HTTPS needs or else null for plain HTTP. */
  public DashboardLock(String token, @Nullable SSLContext tls) {
    this.token = token.getBytes(UTF_8);
    this.tls = tls;
    try {
      // A browser sends a cookie to every port of a host, so it must not be the token itself.
      cookie =
          COOKIE
              + HexFormat.of()
                  .formatHex(
                      MessageDigest.getInstance("SHA-256")
                          .digest((COOKIE + token).getBytes(UTF_8)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("This Java has no SHA-256.", e);
    }
  }

  @Nullable SSLContext tls() {
    return tls;
  }

  /**
   * Whether a request has the token. One that has it in its URL gets a cookie for the page's own.
   */
  boolean admits(HttpExchange exchange) {
    String query = requireNonNullElse(exchange.getRequestURI().getQuery(), "");
    if (Stream.of(query.split("&", -1))
        .anyMatch(pair -> pair.startsWith("token=") && isToken(pair.substring(6)))) {
      exchange
          .getResponseHeaders()
          .set(
              "Set-Cookie",
              cookie + "; Path=/; HttpOnly; SameSite=Lax" + (tls == null ? "" : "; Secure"));
      return true;
    }
    String authorization = header(exchange, "Authorization");
    return (authorization.regionMatches(true, 0, "Bearer ", 0, 7)
            && isToken(authorization.substring(7).strip()))
        || Stream.of(header(exchange, "Cookie").split(";", -1))
            .anyMatch(
                sent ->
                    MessageDigest.isEqual(sent.strip().getBytes(UTF_8), cookie.getBytes(UTF_8)));
  }

  private boolean isToken(String given) {
    return MessageDigest.isEqual(given.getBytes(UTF_8), token);
  }

  private static String header(HttpExchange exchange, String name) {
    return requireNonNullElse(exchange.getRequestHeaders().getFirst(name), "");
  }
}
