package io.kinestream.models.deployment;

import io.kinestream.models.InputException;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.store.ReadyModel;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.zip.ZipInputStream;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * A model file in a {@link DeploymentStore}.
 *
 * @param id the name that its results carry
 * @param offset where the store first looks for it
 */
public record DeployedFile(String id, String sha256, int bytes, long offset) {
  /** The limit on a deployed file, packed and unpacked. */
  public static final int MAX_BYTES = 32 << 20;

  public DeployedFile {
    if (id.length() > 1024 || !sha256.matches("[0-9a-f]{64}") || bytes < 1) {
      throw new InputException("A deployed file has an id, a SHA-256 and a length.");
    }
  }

  public static String sha256(byte[] file) {
    return DigestUtils.sha256Hex(file);
  }

  /**
   * The bytes of a model file, or of the ready-made model of that name if there is no such file.
   */
  public static byte[] read(Path file) {
    Optional<ReadyModel> ready = ReadyModel.insteadOf(file);
    if (ready.isPresent()) {
      return ready.get().bytes();
    }
    if (!Files.isRegularFile(file)) {
      throw new InputException(ReadyModel.notFound(file.toString()));
    }
    try {
      requireSize(Files.size(file), file.toString());
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw new InputException("The model " + file + " cannot be read: " + e, e);
    }
  }

  /** Refuses a file that is too large to deploy. */
  public static void requireSize(long bytes, String name) {
    if (bytes > MAX_BYTES) {
      throw new InputException(
          "The model "
              + name
              + " is larger than the 32 MiB that can be deployed, packed or unpacked. Give it to the job as --model.");
    }
  }

  /**
   * Reads a model and scores one window with it, which also loads any native code that it needs.
   *
   * @throws InputException if it is oversized or damaged
   */
  public static Pipeline check(byte[] file, String name) {
    requireSize(file.length, name);
    requireSize(unpackedBytes(file), name);
    Pipeline pipeline = Pipeline.load(new ByteArrayInputStream(file), name);
    try {
      scoreOne(pipeline.stages().scorer(), pipeline.stages().frontEnd().width());
      if (pipeline.hasIntents()) {
        scoreOne(pipeline.stages().intentScorer(), pipeline.stages().intentFrontEnd().width());
      }
    } catch (RuntimeException e) {
      throw new InputException(
          "The model " + name + " cannot be used: it fails to score a window.", e);
    }
    return pipeline;
  }

  private static void scoreOne(Scorer scorer, int width) {
    try (Scorer.Session session = scorer.open()) {
      session.score(new float[width], 1);
    }
  }

  /** Counts up to just past the limit, and holds nothing. */
  private static long unpackedBytes(byte[] file) {
    long total = 0;
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(file))) {
      while (total <= MAX_BYTES && zip.getNextEntry() != null) {
        total += zip.skip(MAX_BYTES + 1L);
      }
      return total;
    } catch (IOException | IllegalArgumentException damaged) {
      return total; // Reading the model will name the damage.
    }
  }
}
