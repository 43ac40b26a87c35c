package io.kinestream.models.store;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.models.InputException;
import io.kinestream.models.Intent;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.signal.ChannelSpec;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Role;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The JSON part of a model file: everything but the arrays and files, which it lists with their
 * lengths.
 */
final class Manifest {
  static final int VERSION = 3;
  private static final String FORMAT = "kinestream-model";
  private static final String SPECS = "channel_specs";
  private static final String RANGES = "ranges";
  private static final ObjectMapper JSON =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(32).build())
              .build());

  private Manifest() {}

  /** Each group of weights under the name of its folder in the zip. */
  static Map<String, Weights> groups(StoredModel model) {
    Map<String, Weights> groups = new LinkedHashMap<>();
    groups.put(RANGES, model.ranges());
    model.recipe().plans().keySet().forEach(role -> groups.put(role.key(), model.weightsOf(role)));
    return groups;
  }

  static String entryName(String group, String array) {
    return fileName(group, array + ".f32");
  }

  static String fileName(String group, String file) {
    return "weights/" + group + "/" + file;
  }

  static byte[] write(StoredModel model) throws IOException {
    Provenance provenance = model.provenance();
    ObjectNode root =
        JSON.createObjectNode().put("format", FORMAT).put("format_version", model.formatVersion());
    root.put("recipe_name", model.recipe().name()).set("recipe", model.recipe().tree());
    root.putPOJO("channels", model.schema().channels()).put("rate_hz", model.schema().rateHz());
    for (ChannelSpec spec : model.schema().specs()) {
      root.withArrayProperty(SPECS)
          .addObject()
          .put("unit", spec.unit())
          .put("gravity", spec.gravity())
          .put("least_rate_hz", spec.leastRateHz());
    }
    root.putPOJO("labels", model.schema().labels()).put("seed", provenance.seed());
    root.putPOJO("training_subjects", provenance.subjects())
        .put("data_digest", provenance.dataDigest());
    root.putPOJO("libraries", provenance.libraries()).put("adapted_from", provenance.adaptedFrom());
    ObjectNode groups = root.putObject("weights");
    groups(model)
        .forEach(
            (name, weights) -> {
              ObjectNode group = groups.putObject(name);
              ObjectNode arrays = group.putObject("arrays");
              weights.arrays().forEach((array, values) -> arrays.put(array, values.length));
              group.putPOJO("lists", weights.lists());
              weights
                  .files()
                  .forEach(
                      (file, bytes) -> group.withObjectProperty("files").put(file, bytes.length));
            });
    DefaultPrettyPrinter layout =
        new DefaultPrettyPrinter().withObjectIndenter(new DefaultIndenter("  ", "\n"));
    return JSON.writer(layout).writeValueAsBytes(root);
  }

  static StoredModel read(byte[] manifest, Map<String, byte[]> entries) throws IOException {
    JsonNode root = JSON.readTree(manifest);
    if (!root.path("format").asText().equals(FORMAT) || root.path("format_version").asInt() < 1) {
      throw new InputException("its manifest is not a Kinestream model's.");
    }
    int version = root.path("format_version").asInt();
    if (version > VERSION) {
      throw new InputException(
          "it has format version "
              + version
              + ", and this Kinestream reads up to "
              + VERSION
              + ". Use a newer Kinestream.");
    }
    if (!(root.path("recipe") instanceof ObjectNode tree)) {
      throw new InputException("its manifest has no recipe.");
    }
    // New models default to the coming step. One from before the setting learnt a stride ahead.
    if (tree.path(Role.INTENT_FRONT_END.key()) instanceof ObjectNode gait && !gait.has("horizon")) {
      gait.put("horizon", Intent.STRIDE);
    }
    Recipe recipe = new Recipe(root.path("recipe_name").asText(), tree);
    Schema schema =
        new Schema(
            texts(root.path("channels")),
            root.path("rate_hz").asDouble(),
            texts(root.path("labels")),
            version == 1 ? List.of() : specs(root.path(SPECS)));
    Map<String, String> libraries = new HashMap<>();
    root.path("libraries").forEachEntry((name, value) -> libraries.put(name, value.asText()));
    Provenance provenance =
        new Provenance(
            root.path("seed").asLong(),
            texts(root.path("training_subjects")),
            root.path("data_digest").asText(),
            libraries,
            root.path("adapted_from").asText());
    Map<Role, Weights> weights = new EnumMap<>(Role.class);
    recipe.plans().keySet().forEach(role -> weights.put(role, weights(root, role.key(), entries)));
    return new StoredModel(recipe, schema, provenance, weights(root, RANGES, entries), weights);
  }

  private static List<ChannelSpec> specs(JsonNode list) {
    if (list.isEmpty()) {
      throw new InputException("its manifest has no " + SPECS + ".");
    }
    return list.valueStream()
        .map(
            spec ->
                new ChannelSpec(
                    spec.path("unit").asText(),
                    spec.path("gravity").asBoolean(),
                    spec.path("least_rate_hz").asDouble()))
        .toList();
  }

  private static Weights weights(JsonNode root, String group, Map<String, byte[]> entries) {
    Map<String, float[]> arrays = new HashMap<>();
    Map<String, List<String>> lists = new HashMap<>();
    JsonNode listed = root.path("weights").path(group);
    listed.path("lists").forEachEntry((name, list) -> lists.put(name, texts(list)));
    listed
        .path("arrays")
        .forEachEntry(
            (name, length) ->
                arrays.put(name, array(entries, entryName(group, name), length.asLong())));
    Map<String, byte[]> files = new HashMap<>();
    listed
        .path("files")
        .forEachEntry(
            (name, length) ->
                files.put(name, entry(entries, fileName(group, name), length.asLong())));
    return new Weights(arrays, lists, files);
  }

  private static byte[] entry(Map<String, byte[]> entries, String name, long length) {
    byte[] bytes = entries.get(name);
    if (bytes == null || bytes.length != length) {
      throw new InputException(name + " is missing or cut short.");
    }
    return bytes;
  }

  private static float[] array(Map<String, byte[]> entries, String entry, long length) {
    byte[] bytes = entry(entries, entry, length * Float.BYTES);
    float[] values = new float[bytes.length / Float.BYTES];
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().get(values);
    for (float value : values) {
      if (!Float.isFinite(value)) {
        throw new InputException(entry + " holds " + value + ".");
      }
    }
    return values;
  }

  private static List<String> texts(JsonNode list) {
    return list.valueStream().map(JsonNode::asText).toList();
  }
}
