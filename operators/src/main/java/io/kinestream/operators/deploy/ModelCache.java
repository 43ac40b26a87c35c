package io.kinestream.operators.deploy;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Loaded models by their files' digests. Past a budget, those unused for longest are dropped. */
final class ModelCache {
  /** What a model costs beside its weights: its stages, and DL4J's objects. */
  private static final long OVERHEAD_BYTES = 64 << 10;

  private final Map<String, LoadedModel> models = new LinkedHashMap<>(16, 0.75f, true);
  private final long budgetBytes;
  private long bytes;

  ModelCache(long budgetBytes) {
    this.budgetBytes = budgetBytes;
  }

  @Nullable LoadedModel get(String sha256) {
    return models.get(sha256);
  }

  /** Keeps this model even if it alone exceeds the budget. */
  void put(String sha256, LoadedModel model) {
    long needed = bytesOf(model);
    dropIf(known -> known.equals(sha256));
    dropIf(oldest -> bytes + needed > budgetBytes);
    models.put(sha256, model);
    bytes += needed;
  }

  void dropIf(Predicate<String> unwanted) {
    for (var entries = models.entrySet().iterator(); entries.hasNext(); ) {
      Map.Entry<String, LoadedModel> entry = entries.next();
      if (unwanted.test(entry.getKey())) {
        entry.getValue().retire();
        bytes -= bytesOf(entry.getValue());
        entries.remove();
      }
    }
  }

  int size() {
    return models.size();
  }

  long bytes() {
    return bytes;
  }

  /** A network's weights are held twice: as they were read, and in native memory. */
  private static long bytesOf(LoadedModel model) {
    return 2L * Float.BYTES * model.pipeline().stored().parameters() + OVERHEAD_BYTES;
  }
}
