package io.kinestream.cli.models;

import com.fasterxml.jackson.databind.JsonNode;
import io.kinestream.cli.common.TextTable;
import io.kinestream.cli.common.Words;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.store.Provenance;
import io.kinestream.models.store.ReadyModel;
import io.kinestream.models.store.StoredModel;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** A model file's manifest, with its id and size. */
record ModelSummary(
    String id,
    long bytes,
    long parameters,
    String recipeName,
    JsonNode recipe,
    List<String> channels,
    Map<String, String> units,
    double rateHz,
    List<String> labels,
    long seed,
    List<String> trainingSubjects,
    String dataDigest,
    String adaptedFrom,
    Map<String, String> libraries) {
  private static final int MARK_WITHIN_BYTES = 200;

  /** Goes by the name or the first bytes, so that a missing or damaged model is reported as one. */
  static boolean isModel(Path path) {
    if (!Files.exists(path) && ReadyModel.insteadOf(path).isPresent()) {
      return true;
    }
    if (!Files.isDirectory(path) && path.toString().toLowerCase(Locale.ROOT).endsWith(".model")) {
      return true;
    }
    if (!Files.isRegularFile(path)) {
      return false;
    }
    try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(path))) {
      ZipEntry first = zip.getNextEntry();
      return first != null
          && first.getName().equals("manifest.json")
          && new String(zip.readNBytes(MARK_WITHIN_BYTES), StandardCharsets.UTF_8)
              .contains("kinestream-model");
    } catch (IOException | IllegalArgumentException e) {
      return false;
    }
  }

  static ModelSummary of(Path file) {
    return ReadyModel.insteadOf(file)
        .map(ready -> of(ready.read(), ready.bytes().length))
        .orElseGet(() -> of(ModelFile.read(file), file.toFile().length()));
  }

  private static ModelSummary of(ModelFile.Identified found, long bytes) {
    StoredModel model = found.model();
    Schema schema = model.schema();
    Provenance origin = model.provenance();
    return new ModelSummary(
        found.id(),
        bytes,
        model.parameters(),
        model.recipe().name(),
        model.recipe().tree(),
        schema.channels(),
        units(schema),
        schema.rateHz(),
        schema.labels(),
        origin.seed(),
        origin.subjects(),
        origin.dataDigest(),
        origin.adaptedFrom(),
        origin.libraries());
  }

  /** The unit of each channel that has one. */
  private static Map<String, String> units(Schema schema) {
    Map<String, String> units = new LinkedHashMap<>();
    for (int column = 0; column < schema.specs().size(); column++) {
      units.put(schema.channels().get(column), schema.specs().get(column).unit());
    }
    units.values().removeIf(String::isEmpty);
    return units;
  }

  private String unitsText() {
    Map<String, List<String>> byUnit = new LinkedHashMap<>();
    units.forEach(
        (channel, unit) -> byUnit.computeIfAbsent(unit, key -> new ArrayList<>()).add(channel));
    return units.isEmpty()
        ? "none recorded, so values are taken as they come"
        : byUnit.entrySet().stream()
            .map(unit -> unit.getKey() + ": " + String.join(", ", unit.getValue()))
            .collect(Collectors.joining("; "));
  }

  String text() {
    TextTable table = new TextTable(2);
    table.add("Model", id);
    table.add("Size", Words.count(bytes, "byte") + ", " + Words.count(parameters, "parameter"));
    table.add("Channels", String.join(", ", channels));
    table.add("Units", unitsText());
    table.add("Rate", Words.number(rateHz) + " Hz");
    table.add("Labels", String.join(", ", labels));
    table.add(
        "Trained on",
        Words.count(trainingSubjects.size(), "subject")
            + ": "
            + String.join(", ", trainingSubjects));
    if (!adaptedFrom.isEmpty()) {
      table.add("Adapted from", adaptedFrom);
    }
    table.add("Seed", Long.toString(seed));
    table.add("Data digest", dataDigest);
    table.add(
        "Libraries",
        libraries.entrySet().stream()
            .map(library -> library.getKey() + " " + library.getValue())
            .collect(Collectors.joining(", ")));
    table.add("Recipe", recipeName);
    recipe
        .properties()
        .forEach(
            part ->
                table.add(
                    "  " + part.getKey(),
                    part.getValue().isTextual()
                        ? part.getValue().asText().strip()
                        : part.getValue().toString()));
    return table.toString();
  }
}
