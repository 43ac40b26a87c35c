package io.kinestream.models.store;

import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.GraphRuntime;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import java.util.Map;

/**
 * Everything in a model file.
 *
 * @param ranges how the channels behaved in training, which tells good samples from bad
 */
public record StoredModel(
    Recipe recipe,
    Schema schema,
    Provenance provenance,
    Weights ranges,
    Map<Role, Weights> weights) {
  public StoredModel {
    weights = Map.copyOf(weights);
  }

  /** The version of its file: the oldest that can hold it, so that a model keeps its id. */
  public int formatVersion() {
    return isImported() ? 3 : schema.recordsUnits() ? 2 : 1;
  }

  /** Whether its scorer is a network that was trained elsewhere. */
  public boolean isImported() {
    return weightsOf(Role.SCORER).has(GraphRuntime.GRAPH);
  }

  /** False if its network learnt from people whom the provenance does not name. */
  public boolean namesAllSubjects() {
    return !isImported() || weightsOf(Role.SCORER).has(GraphRuntime.SUBJECTS);
  }

  public Weights weightsOf(Role role) {
    return weights.getOrDefault(role, Weights.NONE);
  }

  /** The count of learnt numbers. A graph counts one for each four of its bytes. */
  public long parameters() {
    long count = 0;
    for (Weights stage : weights.values()) {
      count += stage.arrays().values().stream().mapToLong(array -> array.length).sum();
      count += stage.files().values().stream().mapToLong(file -> file.length / Float.BYTES).sum();
    }
    return count;
  }

  /** Builds each stage from its weights. */
  public Stages loadStages() {
    Stages loaded = new Stages(schema, Map.of());
    for (Map.Entry<Role, StagePlan> plan : recipe.plans().entrySet()) {
      loaded = loaded.with(plan.getKey(), plan.getValue().load(loaded, weightsOf(plan.getKey())));
    }
    return loaded;
  }
}
