package io.kinestream.models.methods.intent.coming;

import io.kinestream.models.methods.common.network.LabelledWindows;
import io.kinestream.models.methods.intent.features.GaitFrontEnd;
import io.kinestream.models.methods.intent.features.LabelledSteps;
import io.kinestream.models.methods.intent.features.StepVariation;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.SplittableRandom;

/**
 * Draws an epoch's examples from varied recordings: at the gait events, and in the hops between
 * them, since a recording has few changes and each has only a step or two near it.
 *
 * @param hopShare the chance that a hop is taken; with few, an epoch covers more variations
 * @param steadyShare the chance that an example away from any change is taken
 */
record ComingExamples(
    CombinedFrontEnd frontEnd, Schema schema, double hopShare, double steadyShare) {
  /** Hops this long before a report are examples too. */
  private static final double BETWEEN_SECONDS = 1;

  /** The most features that an epoch holds. */
  private static final int MAX_FEATURES = 200_000_000;

  LabelledWindows draw(
      Iterator<StepVariation.Varied> excerpts, int wanted, SplittableRandom random) {
    LabelledWindows examples = new LabelledWindows(new ArrayList<>(), new ArrayList<>());
    int most = Math.min(wanted, MAX_FEATURES / frontEnd.inputs());
    while (examples.windows().size() < most && excerpts.hasNext()) {
      StepVariation.Varied varied = excerpts.next();
      describe(varied, states(varied, random), examples);
    }
    return examples;
  }

  /** For each row of the copy, its state if it is to be an example. */
  private int[] states(StepVariation.Varied varied, SplittableRandom random) {
    ComingStates coming = new ComingStates(schema);
    int[] labels = varied.source().segment().labels();
    int[] states = new int[varied.samples().count()];
    Arrays.fill(states, Segment.UNLABELLED);
    double perSample = hopShare / hopRows();
    int next = 0;
    for (LabelledSteps.Step step : varied.source().steps()) {
      int report = varied.moved(step.detection()).row();
      for (int row = Math.max(next, report - schema.samplesIn(BETWEEN_SECONDS));
          row <= report;
          row++) {
        int state = coming.at(labels, varied.sourceRows()[row] + step.ahead());
        double chance =
            (row == report ? 1 : perSample)
                * (state % ComingStates.PHASES == ComingStates.STEADY ? steadyShare : 1);
        if (random.nextDouble() < chance) {
          states[row] = state;
        }
      }
      next = report + 1;
    }
    return states;
  }

  private void describe(StepVariation.Varied varied, int[] states, LabelledWindows examples) {
    Frames samples = varied.samples();
    // An example needs the newest window, which ends less than a hop before it.
    int[] needed = new int[states.length];
    Arrays.fill(needed, Segment.UNLABELLED);
    for (int row = 0; row < states.length; row++) {
      if (states[row] != Segment.UNLABELLED) {
        Arrays.fill(needed, Math.max(0, row + 1 - hopRows()), row + 1, 0);
      }
    }
    GaitFrontEnd gait = frontEnd.gait();
    Frames windows =
        frontEnd
            .hops()
            .labelledWindows(
                new Segment(varied.source().segment().stream(), gait.chosen(samples), needed))
            .frames();
    int newest = -1;
    for (int row = 0; row < states.length; row++) {
      while (newest + 1 < windows.count()
          && windows.timesMicros()[newest + 1] <= samples.timesMicros()[row]) {
        newest++;
      }
      if (states[row] != Segment.UNLABELLED && newest >= 0) {
        float[] inputs = new float[frontEnd.inputs()];
        gait.describeSignal(samples, row, inputs, 0);
        System.arraycopy(
            windows.values(),
            newest * windows.width(),
            inputs,
            gait.signalWidth(),
            windows.width());
        examples.windows().add(inputs);
        examples.classes().add(states[row]);
      }
    }
  }

  private int hopRows() {
    return schema.samplesIn(frontEnd.hops().hopSeconds());
  }
}
