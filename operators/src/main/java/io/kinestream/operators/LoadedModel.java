package io.kinestream.operators;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.models.InputException;
import io.kinestream.models.runtime.Pipeline;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.apache.flink.core.fs.FileStatus;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;

/**
 * A model read through Flink's file systems. All operators in a JVM share one copy.
 *
 * @param fingerprint tags state that only this model can use
 * @param schemaFingerprint tags state that any model with these channels and this rate can use
 */
record LoadedModel(Pipeline pipeline, long fingerprint, long schemaFingerprint) {
  private record Version(String location, long length, long modifiedMillis) {}

  private static final Map<Version, WeakReference<LoadedModel>> LOADED = new HashMap<>();

  static synchronized LoadedModel at(String location) {
    try {
      Path path = new Path(location);
      FileSystem files = path.getFileSystem();
      FileStatus status = files.getFileStatus(path);
      Version version = new Version(location, status.getLen(), status.getModificationTime());
      LOADED.values().removeIf(reference -> reference.get() == null);
      WeakReference<LoadedModel> known = LOADED.get(version);
      LoadedModel model = known == null ? null : known.get();
      if (model == null) {
        try (InputStream in = files.open(path)) {
          model = of(Pipeline.load(in, location));
        }
        LOADED.put(version, new WeakReference<>(model));
      }
      return model;
    } catch (FileNotFoundException e) {
      throw new InputException(
          "There is no model file " + location + ". \"kinestream train\" makes one.", e);
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException("The model " + location + " cannot be read: " + e.getMessage(), e);
    }
  }

  private static LoadedModel of(Pipeline pipeline) {
    String schema =
        Double.doubleToLongBits(pipeline.schema().rateHz())
            + "\n"
            + String.join("\n", pipeline.schema().channels());
    return new LoadedModel(pipeline, fingerprintOf(pipeline.id()), fingerprintOf(schema));
  }

  private static long fingerprintOf(String text) {
    return UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).getMostSignificantBits();
  }
}
