package io.kinestream.models.spi.plan;

import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.Stage;
import io.kinestream.models.spi.Weights;
import java.util.List;

/**
 * A stage's checked settings, and how to train and load it. Training gives only weights, and the
 * stage is always built from them, so a model behaves the same before and after it is saved.
 */
public interface StagePlan {
  /** Builds the stage. */
  Stage load(Stages earlier, Weights weights);

  /** Refuses a schema that the stage cannot work with, before any stage is trained. */
  default void check(Schema schema) {}

  /** Labels that the stage can answer although training data need not hold them. */
  default List<String> ownLabels() {
    return List.of();
  }

  /** Learns the weights. The same data and seed must give the same weights. */
  default Weights fit(Training training) {
    return Weights.NONE;
  }

  /** Moves trained weights towards a little new data, which may lack some labels. */
  default Weights adapt(Training training, Weights trained) {
    return trained;
  }
}
