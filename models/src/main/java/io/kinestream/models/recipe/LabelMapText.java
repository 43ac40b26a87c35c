package io.kinestream.models.recipe;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.models.InputException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Reads label maps as the command line gives them. */
public final class LabelMapText {
  private static final int MAX_BYTES = 1 << 20;

  private LabelMapText() {}

  /**
   * Joins maps, of which a later one wins. Each is a YAML file, a YAML map in braces, or a list
   * such as {@code jogging=running,stairs=up|down,unsure=}.
   */
  public static LabelMap read(List<String> maps) {
    ObjectNode all = JsonNodeFactory.instance.objectNode();
    for (String text : maps) {
      String place = "The label map " + text;
      JsonNode tree;
      if (new File(text).isFile()) {
        tree = Recipes.parse(content(text), place);
      } else if (text.strip().startsWith("{")) {
        tree = Recipes.parse(text, place);
      } else {
        tree = pairs(text);
      }
      if (!(tree instanceof ObjectNode entries)) {
        throw new InputException(
            place + " must be a YAML map, with lines such as \"jogging: running\".");
      }
      all.setAll(entries);
    }
    return LabelMap.of(
        all, (key, problem) -> new InputException("--label-map: " + key + " " + problem + "."));
  }

  private static ObjectNode pairs(String text) {
    ObjectNode tree = JsonNodeFactory.instance.objectNode();
    for (String pair : text.split(",", -1)) {
      String[] sides = pair.split("=", -1);
      if (sides.length != 2 || sides[0].isBlank()) {
        throw new InputException(
            "--label-map takes a file, or pairs such as jogging=running,stairs=up|down. \""
                + pair
                + "\" is neither.");
      }
      ArrayNode targets = tree.putArray(sides[0].strip());
      if (!sides[1].isBlank() && !sides[1].strip().equals("null")) {
        Arrays.stream(sides[1].split("\\|", -1)).map(String::strip).forEach(targets::add);
      }
    }
    return tree;
  }

  private static String content(String file) {
    try (InputStream in = Files.newInputStream(Path.of(file))) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new InputException("The label map " + file + " is larger than 1 MiB.");
      }
      return new String(bytes, UTF_8);
    } catch (IOException e) {
      throw new InputException("The label map " + file + " cannot be read: " + e, e);
    }
  }
}
