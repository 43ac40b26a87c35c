package io.kinestream.models.recipe;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import io.kinestream.models.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Finds and reads recipes. */
public final class Recipes {
  public static final String DEFAULT = "default";

  private static final int MAX_BYTES = 1 << 20;
  private static final int MAX_NESTING = 16;
  private static final int MAX_EXTENDS = 8;
  private static final ObjectMapper YAML =
      new ObjectMapper(
          YAMLFactory.builder()
              .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
              .disable(YAMLGenerator.Feature.WRITE_DOC_START_MARKER)
              .enable(YAMLGenerator.Feature.MINIMIZE_QUOTES)
              .streamReadConstraints(
                  StreamReadConstraints.builder().maxNestingDepth(MAX_NESTING).build())
              .build());

  private Recipes() {}

  /** The names of the built-in recipes. */
  public static List<String> names() {
    return Catalogue.recipes();
  }

  /** A built-in recipe by name, or else a YAML file. */
  public static Recipe load(String nameOrFile) {
    String name = nameOrFile.replaceAll(".*[/\\\\]|\\.ya?ml$", "");
    return new Recipe(name, resolve(nameOrFile, Path.of(""), 0));
  }

  /** Every setting of a recipe, as a file that {@link #load} reads. */
  public static String toYaml(Recipe recipe) {
    try {
      return YAML.writeValueAsString(recipe.tree());
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static ObjectNode resolve(String nameOrFile, Path folder, int depth) {
    if (depth > MAX_EXTENDS) {
      throw new InputException(
          "Recipe "
              + nameOrFile
              + ": extends goes in a circle, or deeper than "
              + MAX_EXTENDS
              + ".");
    }
    Path file = folder.resolve(nameOrFile);
    if (!(parse(read(nameOrFile, file), "Recipe " + nameOrFile) instanceof ObjectNode tree)) {
      throw new InputException(
          "Recipe " + nameOrFile + " must be a YAML mapping, as in \"extends: default\".");
    }
    JsonNode parent = tree.remove("extends");
    if (parent == null) {
      return tree;
    }
    ObjectNode base = resolve(parent.asText(), file.resolveSibling(""), depth + 1);
    merge(base, tree);
    return base;
  }

  private static String read(String nameOrFile, Path file) {
    boolean builtIn = names().contains(nameOrFile);
    if (!builtIn && !Files.isRegularFile(file)) {
      throw new InputException(
          "There is no recipe or recipe file "
              + nameOrFile
              + ". The built-in recipes are "
              + String.join(", ", names())
              + ".");
    }
    try (InputStream in =
        builtIn
            ? Recipes.class.getResourceAsStream(nameOrFile + ".yaml")
            : Files.newInputStream(file)) {
      byte[] bytes = requireNonNull(in, nameOrFile).readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new InputException("Recipe " + nameOrFile + " is larger than 1 MiB.");
      }
      return new String(bytes, UTF_8);
    } catch (IOException e) {
      throw new InputException("Recipe " + nameOrFile + " cannot be read: " + e.getMessage(), e);
    }
  }

  static JsonNode parse(String yaml, String place) {
    try {
      return YAML.readTree(yaml);
    } catch (JsonProcessingException e) {
      String line = e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr();
      String cause = e.getOriginalMessage().lines().findFirst().orElse("");
      throw new InputException(place + " is not valid YAML" + line + ": " + cause, e);
    }
  }

  /** Lays changes over a tree. A section of another type starts afresh, as its settings differ. */
  static void merge(ObjectNode base, JsonNode changes) {
    for (Map.Entry<String, JsonNode> entry : changes.properties()) {
      JsonNode change = entry.getValue();
      if (base.get(entry.getKey()) instanceof ObjectNode section
          && change.isObject()
          && (!change.has("type") || change.path("type").equals(section.path("type")))) {
        merge(section, change);
      } else {
        base.set(entry.getKey(), change);
      }
    }
  }
}
