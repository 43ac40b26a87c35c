package io.kinestream.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The files of a page, from the class path. A request's path never leads to any other. */
public final class StaticFiles {
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html",
          "css", "text/css",
          "js", "text/javascript",
          "svg", "image/svg+xml",
          "txt", "text/plain");

  private final Map<String, Answer> files = new TreeMap<>();

  /** Serves the index at {@code /} and the others by name. All lie in the owner's package. */
  public StaticFiles(Class<?> owner, String index, String... others) {
    files.put("/", load(owner, index));
    for (String name : others) {
      files.put("/" + name, load(owner, name));
    }
  }

  private StaticFiles(Map<String, Answer> files) {
    this.files.putAll(files);
  }

  /**
   * These files and a service worker, in whose text {@code {{paths}}} becomes their paths with
   * spaces between them, and {@code {{digest}}} a digest of their content.
   */
  public StaticFiles withWorker(Class<?> owner, String name) {
    Answer template = load(owner, name);
    String script =
        new String(template.body(), UTF_8)
            .replace("{{paths}}", String.join(" ", files.keySet()))
            .replace("{{digest}}", digest());
    StaticFiles all = new StaticFiles(files);
    all.files.put(
        "/" + name, new Answer(200, template.type(), script.getBytes(UTF_8), template.headers()));
    return all;
  }

  public @Nullable Answer at(String path) {
    return files.get(path);
  }

  private String digest() {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      files.values().forEach(file -> digest.update(file.body()));
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("This Java has no SHA-256.", e);
    }
  }

  private static Answer load(Class<?> owner, String name) {
    try (InputStream in = owner.getResourceAsStream(name)) {
      String type = requireNonNull(TYPES.get(name.substring(name.lastIndexOf('.') + 1)), name);
      return Answer.text(200, type, new String(requireNonNull(in, name).readAllBytes(), UTF_8))
          .confined();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
