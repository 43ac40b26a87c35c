package io.kinestream.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** A response, which no cache may keep. */
public record Answer(int status, String type, byte[] body, Map<String, String> headers) {
  public static Answer text(int status, String type, String text) {
    return new Answer(status, type + "; charset=utf-8", text.getBytes(UTF_8), Map.of());
  }

  public Answer with(String header, String value) {
    Map<String, String> more = new HashMap<>(headers);
    more.put(header, value);
    return new Answer(status, type, body, more);
  }

  /** As a page that loads only from its own server, and tells no other server its address. */
  public Answer confined() {
    return with(
            "Content-Security-Policy",
            "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
        .with("Referrer-Policy", "no-referrer");
  }

  public void send(Response response, Callback sent) {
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
