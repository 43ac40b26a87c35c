package io.kinestream.web.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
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

  private final Map<String, Answer> files = new HashMap<>();

  /** Serves the index at {@code /} and the others by name. All lie in the owner's package. */
  public StaticFiles(Class<?> owner, String index, String... others) {
    files.put("/", load(owner, index));
    for (String name : others) {
      files.put("/" + name, load(owner, name));
    }
  }

  public @Nullable Answer at(String path) {
    return files.get(path);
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
