package io.kinestream.models.store;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Where a model came from.
 *
 * @param dataDigest SHA-256 of the aligned training samples and their labels
 * @param adaptedFrom the id of the model that this one was adapted from, or an empty string
 */
public record Provenance(
    long seed,
    List<String> subjects,
    String dataDigest,
    Map<String, String> libraries,
    String adaptedFrom) {
  public Provenance {
    subjects = List.copyOf(subjects);
    libraries = Collections.unmodifiableMap(new TreeMap<>(libraries));
  }
}
