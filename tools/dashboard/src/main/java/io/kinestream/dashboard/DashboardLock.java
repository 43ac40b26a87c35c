package io.kinestream.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.kinestream.web.http.Bearer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Fields;
import org.eclipse.jetty.util.UrlEncoded;
import org.jspecify.annotations.Nullable;

/** Keeps out whoever has neither the dashboard's token nor the operator's. */
public final class DashboardLock {
  private static final String COOKIE = "kinestream-dashboard=";

  private final String token;
  private final String operatorToken;
  private final String cookie;
  private final @Nullable SSLContext tls;

  /** Takes the tokens, and what HTTPS needs or else null for plain HTTP. */
  public DashboardLock(String token, String operatorToken, @Nullable SSLContext tls) {
    this.operatorToken = operatorToken;
    this.token = token;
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

  /** What a link needs after its path. */
  String query() {
    return "?token=" + token;
  }

  @Nullable SSLContext tls() {
    return tls;
  }

  /**
   * Whether a request has the token. One that has it in its URL gets a cookie for the page's own.
   */
  boolean admits(Request request, Response response) {
    // A token may hold a plus sign, which people paste as it is.
    String query = requireNonNullElse(request.getHttpURI().getQuery(), "").replace("+", "%2B");
    Fields given = new Fields(true);
    UrlEncoded.decodeUtf8To(query, 0, query.length(), given::add, true, true, true);
    if (given.getValuesOrEmpty("token").stream().anyMatch(this::isToken)) {
      response
          .getHeaders()
          .put(
              "Set-Cookie",
              cookie + "; Path=/; HttpOnly; SameSite=Lax" + (tls == null ? "" : "; Secure"));
      return true;
    }
    HttpFields headers = request.getHeaders();
    return Bearer.tokenIn(headers.get("Authorization")).filter(this::isToken).isPresent()
        || Stream.of(requireNonNullElse(headers.get("Cookie"), "").split(";", -1))
            .anyMatch(sent -> Bearer.matches(sent.strip(), cookie));
  }

  private boolean isToken(String given) {
    return Bearer.matches(given, token) || Bearer.matches(given, operatorToken);
  }
}
