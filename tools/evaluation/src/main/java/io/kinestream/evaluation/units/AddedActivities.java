package io.kinestream.evaluation.units;

import io.kinestream.models.InputException;
import io.kinestream.models.methods.motionunits.UnitDictionary;
import io.kinestream.models.methods.motionunits.UnitModel;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.store.Provenance;
import io.kinestream.models.store.StoredModel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Adds activities that consist of a model's trained units, with no new data. */
public final class AddedActivities {
  private AddedActivities() {}

  /**
   * Returns the larger model, whose new labels come last.
   *
   * @param model what to call the base model in a refusal
   * @param activities those to add, or none for all in the dictionary that the model lacks
   */
  public static Pipeline to(
      Pipeline base, String model, UnitDictionary dictionary, List<String> activities) {
    StoredModel old = base.stored();
    UnitModel.Extended extended = new UnitModel(base.stages()).add(dictionary, activities);
    if (base.hasIntents()) {
      throw new InputException(
          "The model "
              + model
              + " also predicts intents, and that part needs data for a new activity.");
    }
    Map<Role, Weights> weights = new HashMap<>(old.weights());
    weights.put(Role.SCORER, extended.weights());
    weights.put(Role.TRANSITIONS, extended.withChanges(old.weightsOf(Role.TRANSITIONS)));
    Provenance origin = old.provenance();
    return Pipeline.of(
        new StoredModel(
            old.recipe(),
            extended.schema(),
            new Provenance(
                origin.seed(),
                origin.subjects(),
                origin.dataDigest(),
                origin.libraries(),
                base.id()),
            old.ranges(),
            weights));
  }
}
