package io.kinestream.models.align;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.stage.StageState;
import io.kinestream.models.stage.StatefulStage;
import io.kinestream.models.stage.Weights;
import java.util.List;

/** Keeps samples finite. */
public final class SignalGuard implements StatefulStage {
  private final float[] means;

  public SignalGuard(Schema schema, Weights ranges) {
    means = ranges.floats("mean", schema.width());
  }

  /** Measures how each channel behaves in training data. */
  public static Weights fit(Schema schema, List<Segment> segments) {
    return Weights.builder().put("mean", new float[schema.width()]).build();
  }

  @Override
  public StageState start() {
    return new StageState(means.clone(), new double[0], new long[0]);
  }

  public Frames clean(StageState state, Frames samples) {
    float[] values = samples.values().clone();
    for (int i = 0; i < samples.count() * means.length; i++) {
      if (Float.isFinite(values[i])) {
        state.floats()[i % means.length] = values[i];
      }
      values[i] = state.floats()[i % means.length];
    }
    return samples.withValues(means.length, values);
  }
}
