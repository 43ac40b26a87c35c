package io.kinestream.evaluation.anova;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.evaluation.metrics.Figure;
import io.kinestream.evaluation.plan.Candidate;
import io.kinestream.models.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Reads one figure of every subject and candidate from the metrics.json of evaluations. */
public final class ReportedFigures {
  private static final long MAX_BYTES = 256L << 20;
  private static final String MODE_SUFFIX = "-mode";

  private ReportedFigures() {}

  /**
   * Reads reports, each a folder or its metrics.json.
   *
   * @param bySet whether to read the intents by the sensors' side relative to the stepping leg
   */
  public static List<Design.Observation> read(List<Path> reports, String figure, boolean bySet) {
    if (Arrays.stream(Figure.values()).noneMatch(known -> known.key().equals(figure))) {
      throw new InputException(
          "There is no figure "
              + figure
              + ". The figures are "
              + Arrays.stream(Figure.values()).map(Figure::key).collect(Collectors.joining(", "))
              + ".");
    }
    List<Design.Observation> observations = new ArrayList<>();
    for (Path report : reports) {
      JsonNode root = metrics(report);
      JsonNode rows = root.path(bySet ? "intent_sets" : "results");
      if (rows.isEmpty()) {
        throw new InputException(
            report
                + (bySet
                    ? " has no intents by side. Evaluate with --sides left,right,both."
                    : " has no results of evaluate."));
      }
      for (JsonNode row : rows) {
        Map<String, String> levels = bySet ? setLevels(row) : levels(row);
        levels.put("split", root.at("/split/name").asText());
        row.path("subjects")
            .forEachEntry(
                (subject, figures) ->
                    observations.add(
                        new Design.Observation(
                            levels, subject, figures.path(figure).asDouble(Double.NaN))));
      }
    }
    return observations;
  }

  /** A recipe and its mode-specific variant are one classifier in two configurations. */
  private static Map<String, String> levels(JsonNode result) {
    Map<String, String> levels = new LinkedHashMap<>();
    String recipe = result.path("recipe").asText();
    boolean variant = recipe.endsWith(MODE_SUFFIX);
    levels.put(
        "recipe", variant ? recipe.substring(0, recipe.length() - MODE_SUFFIX.length()) : recipe);
    levels.put("configuration", variant ? "mode-specific" : "generic");
    result.path("choices").forEachEntry((setting, value) -> levels.put(setting, value.asText()));
    levels.put("disturbance", result.path("disturbance").asText("clean"));
    return levels;
  }

  private static Map<String, String> setLevels(JsonNode row) {
    Map<String, String> levels = new LinkedHashMap<>();
    levels.put(
        "recipe", row.path("name").asText().replaceFirst(" " + Candidate.SENSORS + "=\\S+", ""));
    levels.put(Candidate.SENSORS, row.path("sensors").asText());
    levels.put("set", row.path("set").asText());
    return levels;
  }

  private static JsonNode metrics(Path report) {
    Path file = Files.isDirectory(report) ? report.resolve("metrics.json") : report;
    try {
      if (!Files.isRegularFile(file) || Files.size(file) > MAX_BYTES) {
        throw new InputException(
            file + " is missing or over 256 MiB. Give the --out folder of evaluate.");
      }
      return new ObjectMapper().readTree(file.toFile());
    } catch (IOException e) {
      throw new InputException(file + " cannot be read as the metrics.json of evaluate.", e);
    }
  }
}
