package io.kinestream.models.methods.intent.features;

import io.kinestream.models.InputException;
import io.kinestream.models.math.dl4j.Examples;
import io.kinestream.models.methods.intent.gait.GaitDetector;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Decision;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.StateGraph;
import io.kinestream.models.spi.plan.Stages;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.apache.commons.math3.util.MathArrays;

/**
 * The gait events of training data, each with the activity of its next step: the label at the same
 * leg's next event of the same kind.
 */
public final class LabelledSteps {
  private static final long MAX_STRIDE_MICROS = 3_000_000;
  private static final int SCORED_AT_ONCE = 256;

  private final GaitFrontEnd frontEnd;
  private final List<Step> steps = new ArrayList<>();

  private record Step(
      Frames samples, GaitDetector.Detection detection, int mode, int now, int next) {}

  /**
   * Finds the steps.
   *
   * @param withModes whether to run the activity stages, so that each step has the activity that a
   *     stream would have, with the decoder's delay
   */
  public LabelledSteps(List<Segment> segments, Stages stages, boolean withModes) {
    frontEnd = GaitFrontEnd.of(stages);
    try (Scorer.Session session = withModes ? stages.scorer().open() : null) {
      for (Segment segment : segments) {
        List<GaitDetector.Detection> detections = frontEnd.detector().detect(segment.frames());
        add(
            segment,
            detections,
            session == null || detections.isEmpty()
                ? new TreeMap<>()
                : decode(segment, stages, session));
      }
    }
  }

  /** The states of an intent scorer, which are the labels. Steps are scored one by one. */
  public static StateGraph graph(Schema schema) {
    int size = schema.labels().size();
    return StateGraph.count(MathArrays.natural(size), Collections.nCopies(size, ""), List.of(), 1);
  }

  private static NavigableMap<Long, Integer> decode(
      Segment segment, Stages stages, Scorer.Session session) {
    Frames windows = stages.frontEnd().windows(segment).frames();
    StageState state = stages.decoder().start();
    NavigableMap<Long, Integer> modes = new TreeMap<>();
    for (int from = 0; from < windows.count(); from += SCORED_AT_ONCE) {
      int to = Math.min(windows.count(), from + SCORED_AT_ONCE);
      Frames some =
          new Frames(
              windows.width(),
              to - from,
              Arrays.copyOfRange(windows.timesMicros(), from, to),
              Arrays.copyOfRange(windows.quality(), from, to),
              Arrays.copyOfRange(windows.values(), from * windows.width(), to * windows.width()));
      Frames scores = session.score(some, stages.scorer().width());
      for (int row = 0; row < scores.count(); row++) {
        Decision decision = stages.decoder().decode(state, scores, row);
        if (decision != null) {
          modes.put(decision.timeMicros(), decision.label());
        }
      }
    }
    return modes;
  }

  private void add(
      Segment segment, List<GaitDetector.Detection> detections, NavigableMap<Long, Integer> modes) {
    Map<Integer, GaitDetector.Detection> latest = new HashMap<>();
    for (GaitDetector.Detection next : detections) {
      GaitDetector.Detection step = latest.put(GaitFrontEnd.kindOf(next.event()), next);
      int label = labelAt(segment, next);
      if (step != null
          && label != Segment.UNLABELLED
          && next.event().timeMicros() - step.event().timeMicros() <= MAX_STRIDE_MICROS) {
        Map.Entry<Long, Integer> mode =
            modes.floorEntry(segment.frames().timesMicros()[step.row()]);
        steps.add(
            new Step(
                segment.frames(),
                step,
                mode == null ? GaitFrontEnd.NO_MODE : mode.getValue(),
                labelAt(segment, step),
                label));
      }
    }
  }

  private static int labelAt(Segment segment, GaitDetector.Detection detection) {
    return segment.labels()[Math.max(0, detection.row() - detection.lag())];
  }

  /** Makes each step before a change of activity count several times in later draws. */
  public LabelledSteps repeatTransitional(int times) {
    List<Step> transitional =
        steps.stream()
            .filter(step -> step.now() != Segment.UNLABELLED && step.now() != step.next())
            .toList();
    for (int copy = 1; copy < times; copy++) {
      steps.addAll(transitional);
    }
    return this;
  }

  public boolean isEmpty() {
    return steps.isEmpty();
  }

  /** This, if there is something to learn from. */
  public LabelledSteps requireSome() {
    if (steps.isEmpty()) {
      throw new InputException(
          "Intents are learnt from labelled strides, and none was found in the training data. Check that it has walking, and look at its events with \"kinestream gait\".");
    }
    return this;
  }

  /** The features of at most some steps, chosen at random. */
  public Examples draw(Random random, int most) {
    Collections.shuffle(steps, random);
    Examples examples = Examples.blank(frontEnd.width(), Math.min(most, steps.size()));
    for (int i = 0; i < examples.count(); i++) {
      Step step = steps.get(i);
      frontEnd.describe(
          step.samples(), step.detection(), step.mode(), examples.features(), i * examples.width());
      examples.labels()[i] = step.next();
    }
    return examples;
  }
}
