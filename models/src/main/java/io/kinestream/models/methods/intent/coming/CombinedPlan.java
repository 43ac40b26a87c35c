package io.kinestream.models.methods.intent.coming;

import io.kinestream.models.methods.intent.features.GaitPlan;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.Stage;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;

/** The settings of the front end of the recipe intent. */
public final class CombinedPlan implements StagePlan {
  private final GaitPlan gait;

  public CombinedPlan(Settings settings) {
    int blocks = settings.integer("blocks", 12, 1, 256);
    gait = new GaitPlan(settings, (schema, length) -> new RecentSamples(length, blocks));
  }

  @Override
  public void check(Schema schema) {
    gait.check(schema);
  }

  @Override
  public Weights fit(Training training) {
    return gait.fit(training);
  }

  @Override
  public Stage load(Stages earlier, Weights weights) {
    return new CombinedFrontEnd(gait.load(earlier, weights), earlier.frontEnd());
  }
}
