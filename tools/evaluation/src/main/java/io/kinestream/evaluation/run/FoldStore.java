package io.kinestream.evaluation.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import io.kinestream.evaluation.plan.Fold;
import io.kinestream.evaluation.plan.GivenModel;
import io.kinestream.models.InputException;
import io.kinestream.models.Result;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.store.PartialFile;
import io.kinestream.models.train.Trainer;
import io.kinestream.wire.results.ResultJson;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * A folder of finished folds. Each is a model, a note of its training, and a gzipped file of JSON
 * lines: its facts, and then its results. Files are named by a digest of all that they depend on,
 * the recognition code included, so nothing stale is ever found, and they appear only once they are
 * whole.
 */
final class FoldStore {
  private static final int FORMAT_VERSION = 2;
  private static final int NAME_LENGTH = 16;
  private static final ObjectMapper JSON =
      new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);

  /** A finished fold. */
  record Finished(FoldFacts facts, List<Result> results) {}

  private final Path folder;
  private final String context;

  FoldStore(Path folder, long seed) {
    this.folder = folder;
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw new InputException("The folder " + folder + " cannot be made: " + e, e);
    }
    context = FORMAT_VERSION + " " + seed + " " + codeDigest();
  }

  Path modelFile(Fold fold, Recipe recipe) {
    return folder.resolve(stem(fold, recipe) + ".model");
  }

  /** Keeps a copy of an existing model, which a Flink job can then read. */
  synchronized Path modelFile(GivenModel model) {
    Path file =
        folder.resolve(
            "given-" + shortDigest(context + DigestUtils.sha256Hex(model.file())) + ".model");
    try {
      if (!Files.exists(file) || !Arrays.equals(Files.readAllBytes(file), model.file())) {
        Files.write(file, model.file());
      }
    } catch (IOException e) {
      throw new InputException("The model cannot be copied to " + file + ": " + e, e);
    }
    return file;
  }

  Path resultFile(Path modelFile, Fold fold, Route route) {
    String stem = String.valueOf(modelFile.getFileName()).replaceFirst("\\.model$", "");
    return folder.resolve(
        stem + "-" + shortDigest(Fold.digest(fold.test())) + "-" + route.name() + ".jsonl.gz");
  }

  /** The models that were trained on the same data, seed and named files as a recipe would be. */
  List<Path> modelFiles(Fold fold, Recipe recipe) {
    String prefix = prefix(fold, recipe);
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(
              file ->
                  file.getFileName().toString().startsWith(prefix)
                      && file.toString().endsWith(".model"))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void write(Path file, Finished finished) {
    Path partial = PartialFile.of(file);
    try {
      try (OutputStream out =
          new BufferedOutputStream(new GZIPOutputStream(Files.newOutputStream(partial), 1 << 16))) {
        out.write(JSON.writeValueAsBytes(finished.facts));
        out.write('\n');
        for (Result result : finished.results) {
          out.write(ResultJson.write(result));
          out.write('\n');
        }
      }
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new InputException("The fold cannot be written to " + file + ": " + e, e);
    }
  }

  /** Reads a fold, unless it is absent or damaged. */
  static Optional<Finished> read(Path file) {
    try (InputStream bytes = Files.newInputStream(file);
        BufferedReader lines =
            new BufferedReader(new InputStreamReader(new GZIPInputStream(bytes, 1 << 16), UTF_8))) {
      FoldFacts facts = JSON.readValue(Objects.toString(lines.readLine(), ""), FoldFacts.class);
      return Optional.of(
          new Finished(
              facts, lines.lines().map(line -> ResultJson.read(line.getBytes(UTF_8))).toList()));
    } catch (IOException | UncheckedIOException | InputException e) {
      return Optional.empty();
    }
  }

  static void writeTraining(Path modelFile, FoldFacts.TrainingRun run) {
    try {
      JSON.writeValue(trainingFile(modelFile), run);
    } catch (IOException e) {
      throw new InputException(
          "The fold cannot be written to " + trainingFile(modelFile) + ": " + e, e);
    }
  }

  /** How a model's training went, unless the note is absent or damaged. */
  static Optional<FoldFacts.TrainingRun> readTraining(Path modelFile) {
    try {
      return Optional.ofNullable(
          JSON.readValue(trainingFile(modelFile), FoldFacts.TrainingRun.class));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private static File trainingFile(Path modelFile) {
    return new File(modelFile + ".json");
  }

  private String prefix(Fold fold, Recipe recipe) {
    return shortDigest(context + Fold.digest(fold.training()) + namedFiles(recipe.tree()));
  }

  /** Digests of the files that settings name, such as a dictionary, which may have been edited. */
  private static String namedFiles(JsonNode setting) {
    if (!setting.isTextual() || !new File(setting.asText()).isFile()) {
      return setting.valueStream().map(FoldStore::namedFiles).collect(Collectors.joining());
    }
    try (InputStream in = Files.newInputStream(Path.of(setting.asText()))) {
      return DigestUtils.sha256Hex(in);
    } catch (IOException e) {
      throw new InputException(
          "The file " + setting.asText() + ", which the recipe names, cannot be read: " + e, e);
    }
  }

  private String stem(Fold fold, Recipe recipe) {
    return prefix(fold, recipe) + "-" + shortDigest(recipe.name() + recipe.tree());
  }

  private static String shortDigest(String text) {
    return DigestUtils.sha256Hex(text).substring(0, NAME_LENGTH);
  }

  /** A digest of the jar, or the folder of classes, that trains and recognises. */
  private static String codeDigest() {
    MessageDigest digest = DigestUtils.getSha256Digest();
    try (Stream<Path> files =
        Files.walk(
            Path.of(Trainer.class.getProtectionDomain().getCodeSource().getLocation().toURI()))) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        digest.update(Files.readAllBytes(file));
      }
    } catch (IOException | URISyntaxException e) {
      throw new IllegalStateException("The program's own classes cannot be read.", e);
    }
    return HexFormat.of().formatHex(digest.digest());
  }
}
