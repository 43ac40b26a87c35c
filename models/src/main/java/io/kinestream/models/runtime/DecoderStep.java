package io.kinestream.models.runtime;

import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Quality;
import io.kinestream.models.spi.Decision;
import io.kinestream.models.spi.Decoder;
import io.kinestream.models.spi.LearningStage;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.TransitionRecognizer;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.store.ModelFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Gives the activities and transitions of scored windows. */
final class DecoderStep implements StepWork.Single {
  private final String model;
  private final Decoder decoder;
  private final TransitionRecognizer transitions;
  private final Meters meters;
  private final List<String> labels;
  private final double unknownBelow;
  private final boolean givesProbabilities;

  DecoderStep(
      ModelFile.Identified identified, Stages stages, Meters meters, boolean givesProbabilities) {
    this.givesProbabilities = givesProbabilities;
    this.meters = meters;
    model = identified.id();
    decoder = stages.decoder();
    transitions = stages.transitions();
    labels = identified.model().schema().labels();
    unknownBelow = identified.model().recipe().unknownBelow();
    if (Arrays.stream(stages.scorer().graph().labels())
        .anyMatch(label -> label < 0 || label >= labels.size())) {
      throw new InputException("Its states name labels that it does not have.");
    }
  }

  @Override
  public boolean concerns(Slice slice) {
    return slice.fresh() || slice.windows().count() > 0;
  }

  @Override
  public Slice apply(StepState state, Slice slice, Consumer<Result> results) {
    StageState beliefs =
        decoder instanceof LearningStage learner
            ? state.ofLearner(slice, 0, learner)
            : state.of(slice, 0, decoder);
    StageState changes = state.of(slice, 1, transitions);
    Meters.Unanswered measures = meters.unanswered(state, slice);
    Frames scores = slice.windows();
    List<Decision> decisions = new ArrayList<>(scores.count());
    for (int row = 0; row < scores.count(); row++) {
      measures.add(row);
      if (Float.isNaN(scores.value(row, 0))) {
        results.accept(failure(slice.stream(), scores, row, measures));
        continue;
      }
      Decision decision = decoder.decode(beliefs, scores, row);
      if (decision != null) {
        decisions.add(decision);
        short quality = scores.quality()[row];
        results.accept(
            activity(slice.stream(), decision, quality, measures.take(decision, quality)));
      }
      TransitionRecognizer.Change change = transitions.observe(changes, scores, row, decision);
      if (change != null) {
        results.accept(transition(slice.stream(), change, scores.timesMicros()[row]));
      }
    }
    if (decoder instanceof LearningStage learner) {
      state.learn(slice, learner, beliefs);
    }
    return slice.decided(decisions);
  }

  private Activity activity(
      StreamId stream, Decision decision, short quality, Map<String, Double> measures) {
    boolean known = decision.confidence() >= unknownBelow;
    return new Activity(
        stream,
        model,
        decision.timeMicros(),
        known ? labels.get(decision.label()) : Activity.UNKNOWN,
        decision.confidence(),
        known && !decision.unit().isEmpty() ? decision.unit() : null,
        Quality.words(quality),
        measures,
        givesProbabilities ? probabilities(decision) : Map.of());
  }

  /** The answer to a window that has no scores. Its measures stand, and no stage hears of it. */
  private Activity failure(StreamId stream, Frames scores, int row, Meters.Unanswered measures) {
    Decision none = new Decision(scores.timesMicros()[row], 0, 0, "", new float[labels.size()]);
    int quality = scores.quality()[row] | Quality.MODEL_FAILED.bit();
    return new Activity(
        stream,
        model,
        none.timeMicros(),
        Activity.UNKNOWN,
        0,
        null,
        Quality.words(quality),
        measures.take(none, quality));
  }

  /**
   * A decoder may calibrate its confidence, so the other labels share what that leaves, in the
   * proportions of their beliefs.
   */
  private Map<String, Double> probabilities(Decision decision) {
    if (decision.confidence() == 0) {
      return Map.of();
    }
    double others = 0;
    for (int label = 0; label < labels.size(); label++) {
      others += label == decision.label() ? 0 : decision.beliefs()[label];
    }
    Map<String, Double> probabilities = new LinkedHashMap<>();
    for (int label = 0; label < labels.size(); label++) {
      double share = others > 0 ? decision.beliefs()[label] / others : 1.0 / (labels.size() - 1);
      probabilities.put(
          labels.get(label),
          label == decision.label() ? decision.confidence() : share * (1 - decision.confidence()));
    }
    return Collections.unmodifiableMap(probabilities);
  }

  private Transition transition(
      StreamId stream, TransitionRecognizer.Change change, long timeMicros) {
    return new Transition(
        stream,
        model,
        timeMicros,
        labels.get(change.from()),
        labels.get(change.to()),
        change.onsetMicros(),
        change.confidence());
  }
}
