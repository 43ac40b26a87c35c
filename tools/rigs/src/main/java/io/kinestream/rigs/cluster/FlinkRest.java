package io.kinestream.rigs.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;

/** A JobManager's REST interface on 127.0.0.1, from which Flink's web page is drawn. */
public final class FlinkRest {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final int port;

  FlinkRest(int port) {
    this.port = port;
  }

  /** A page, or a missing node while there is none. */
  public JsonNode get(String path) {
    try {
      HttpResponse<String> response = send("GET", path, "");
      return response.statusCode() == 200 ? JSON.readTree(response.body()) : JSON.missingNode();
    } catch (IOException notYet) {
      return JSON.missingNode();
    }
  }

  /** Makes a request that must be accepted. */
  JsonNode ask(String method, String path, Map<String, Object> body) {
    try {
      HttpResponse<String> response = send(method, path, JSON.writeValueAsString(body));
      if (response.statusCode() >= 300) {
        throw new IllegalStateException("Flink refused " + path + ": " + response.body());
      }
      return JSON.readTree(response.body());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public HttpResponse<String> send(String method, String path, String body) throws IOException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
            .timeout(Duration.ofMinutes(1))
            .method(method, HttpRequest.BodyPublishers.ofString(body))
            .build();
    try {
      return client.send(request, HttpResponse.BodyHandlers.ofString());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted.", e);
    }
  }
}
