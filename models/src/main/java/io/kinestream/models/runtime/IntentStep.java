package io.kinestream.models.runtime;

import io.kinestream.models.Intent;
import io.kinestream.models.Result;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.spi.GaitEvent;
import io.kinestream.models.spi.IntentFrontEnd;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.store.ModelFile;
import java.util.List;
import java.util.function.Consumer;

/** Gives the intent at each scored gait event. */
final class IntentStep implements StepWork.Single {
  private final String model;
  private final IntentFrontEnd gait;
  private final int[] stateLabels;
  private final List<String> labels;

  IntentStep(ModelFile.Identified identified, Stages stages) {
    model = identified.id();
    gait = stages.intentFrontEnd();
    stateLabels = stages.intentScorer().graph().labels();
    labels = identified.model().schema().labels();
  }

  @Override
  public boolean concerns(Slice slice) {
    return slice.hasEvents();
  }

  @Override
  public Slice apply(StepState state, Slice slice, Consumer<Result> results) {
    Frames scores = slice.windows();
    for (int row = 0; row < scores.count(); row++) {
      int best = bestState(scores, row);
      GaitEvent event = slice.events().get(row);
      results.accept(
          new Intent(
              slice.stream(),
              model,
              scores.timesMicros()[row],
              event.event(),
              gait.side(event),
              labels.get(stateLabels[best]),
              softmax(scores, row, best),
              gait.horizon()));
    }
    return slice;
  }

  private int bestState(Frames scores, int row) {
    int best = 0;
    for (int state = 1; state < stateLabels.length; state++) {
      best = scores.value(row, state) > scores.value(row, best) ? state : best;
    }
    return best;
  }

  private double softmax(Frames scores, int row, int best) {
    double total = 0;
    for (int state = 0; state < stateLabels.length; state++) {
      total += Math.exp(scores.value(row, state) - scores.value(row, best));
    }
    return 1 / total;
  }
}
