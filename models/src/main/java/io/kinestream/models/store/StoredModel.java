package io.kinestream.models.store;

import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.signal.Schema;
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

  /** The version of its file. A model without units stays in format 1, and so keeps its id. */
  public int formatVersion() {
    return schema.recordsUnits() ? Manifest.VERSION : 1;
  }

  public Weights weightsOf(Role role) {
    return weights.getOrDefault(role, Weights.NONE);
  }

  /** The count of learnt numbers. */
  public long parameters() {
    return weights.values().stream()
        .flatMap(stage -> stage.arrays().values().stream())
        .mapToLong(array -> array.length)
        .sum();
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
