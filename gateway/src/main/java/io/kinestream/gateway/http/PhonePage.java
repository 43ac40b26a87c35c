package io.kinestream.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The files of the phone page. They hold no data, so they need no token. */
final class PhonePage {
  private static final Map<String, String> TYPES =
      Map.of(
          "html",
          "text/html",
          "css",
          "text/css",
          "js",
          "text/javascript",
          "svg",
          "image/svg+xml",
          "txt",
          "text/plain");

  private final Map<String, Answer> files = new HashMap<>();

  PhonePage() {
    files.put("/", load("phone.html"));
    Stream.of(
            "phone.css",
            "phone.js",
            "motion.js",
            "outbox.js",
            "recorder.js",
            "icon.svg",
            "privacy.txt")
        .forEach(name -> files.put("/" + name, load(name)));
  }

  @Nullable Answer at(String path) {
    return files.get(path);
  }

  private static Answer load(String name) {
    try (InputStream in = PhonePage.class.getResourceAsStream(name)) {
      String type = requireNonNull(TYPES.get(name.substring(name.indexOf('.') + 1)));
      return Answer.text(200, type, new String(requireNonNull(in, name).readAllBytes(), UTF_8))
          .with(
              "Content-Security-Policy",
              "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
          .with("Referrer-Policy", "no-referrer");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
