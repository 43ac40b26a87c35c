package io.kinestream.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.gateway.formats.Refused;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** A response. */
record Answer(int status, String type, byte[] body, Map<String, String> headers) {
  static final ObjectMapper JSON = new ObjectMapper();

  private static final int MAX_DETAIL_CHARS = 1000;

  static Answer text(int status, String type, String text) {
    return new Answer(status, type + "; charset=utf-8", text.getBytes(UTF_8), Map.of());
  }

  static Answer json(int status, Object json) {
    return new Answer(status, "application/json", json.toString().getBytes(UTF_8), Map.of());
  }

  static Answer of(Refused refused) {
    String detail =
        refused.detail().substring(0, Math.min(refused.detail().length(), MAX_DETAIL_CHARS));
    Answer answer =
        json(
            refused.status(),
            JSON.createObjectNode().put("reason", refused.reason()).put("detail", detail));
    return switch (refused.status()) {
      case 401 -> answer.with("WWW-Authenticate", "Bearer");
      case 429, 503 -> answer.with("Retry-After", "1");
      default -> answer;
    };
  }

  Answer with(String header, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(header, value);
    return new Answer(status, type, body, more);
  }

  void send(Response response, Callback sent) {
    response.setStatus(status);
    HttpFields.Mutable fields = response.getHeaders();
    fields
        .put("Content-Type", type)
        .put("Cache-Control", "no-store")
        .put("X-Content-Type-Options", "nosniff");
    headers.forEach(fields::put);
    response.write(true, ByteBuffer.wrap(body), sent);
  }
}
