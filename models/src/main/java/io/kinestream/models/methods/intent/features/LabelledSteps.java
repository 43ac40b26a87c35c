package io.kinestream.models.methods.intent.features;

import io.kinestream.models.InputException;
import io.kinestream.models.math.dl4j.Examples;
import io.kinestream.models.methods.intent.gait.GaitDetector;
import io.kinestream.models.methods.intent.gait.Horizon;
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
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** The gait events of training data, each with the activity at the front end's horizon. */
public final class LabelledSteps {
  private static final int SCORED_AT_ONCE = 256;

  private final GaitFrontEnd frontEnd;
  private final List<Excerpt> wholeSegments = new ArrayList<>();

  /**
   * A labelled gait event.
   *
   * @param mode the decoder's activity at the report, or {@link GaitFrontEnd#NO_MODE}
   * @param ahead the rows from the report to the horizon
   * @param coming the label there
   */
  public record Step(
      GaitDetector.Detection detection, int mode, int ahead, int coming, boolean transitional) {}

  /** Rows of a segment, from one up to but excluding another, and the steps reported in them. */
  public record Excerpt(Segment segment, int from, int to, List<Step> steps) {}

  /**
   * Finds the steps.
   *
   * @param withModes whether to run the activity stages, so that each step has the activity that a
   *     stream would have, with the decoder's delay
   */
  public LabelledSteps(List<Segment> segments, Stages stages, boolean withModes) {
    this(segments, GaitFrontEnd.of(stages), withModes ? stages : null);
  }

  /** Finds the steps, without their modes. */
  public LabelledSteps(List<Segment> segments, GaitFrontEnd frontEnd) {
    this(segments, frontEnd, null);
  }

  private LabelledSteps(List<Segment> segments, GaitFrontEnd frontEnd, @Nullable Stages stages) {
    this.frontEnd = frontEnd;
    try (Scorer.Session session = stages == null ? null : stages.scorer().open()) {
      for (Segment segment : segments) {
        List<GaitDetector.Detection> detections = frontEnd.detector().detect(segment.frames());
        List<Step> steps =
            steps(
                segment,
                detections,
                stages == null || session == null || detections.isEmpty()
                    ? new TreeMap<>()
                    : decode(segment, stages, session));
        if (!steps.isEmpty()) {
          wholeSegments.add(new Excerpt(segment, 0, segment.labels().length, steps));
        }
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

  private List<Step> steps(
      Segment segment, List<GaitDetector.Detection> detections, NavigableMap<Long, Integer> modes) {
    long[] reports =
        detections.stream()
            .mapToLong(found -> segment.frames().timesMicros()[found.row()])
            .toArray();
    Horizon horizon = frontEnd.lookAhead();
    long[] moments =
        horizon.moments(
            reports, detections.stream().map(found -> GaitFrontEnd.kindOf(found.event())).toList());
    List<Step> steps = new ArrayList<>();
    int[] labels = segment.labels();
    for (int i = 0; i < reports.length; i++) {
      int row = firstRowFrom(segment.frames(), moments[i]);
      if (row < labels.length && labels[row] != Segment.UNLABELLED) {
        int before = labels[firstRowFrom(segment.frames(), horizon.before(reports[i]))];
        Map.Entry<Long, Integer> mode = modes.floorEntry(reports[i]);
        steps.add(
            new Step(
                detections.get(i),
                mode == null ? GaitFrontEnd.NO_MODE : mode.getValue(),
                row - detections.get(i).row(),
                labels[row],
                before != Segment.UNLABELLED && before != labels[row]));
      }
    }
    return steps;
  }

  private static int firstRowFrom(Frames samples, long timeMicros) {
    int found = Arrays.binarySearch(samples.timesMicros(), 0, samples.count(), timeMicros);
    return found >= 0 ? found : -found - 1;
  }

  public boolean isEmpty() {
    return wholeSegments.isEmpty();
  }

  /** This, if there is something to learn from. */
  public LabelledSteps requireSome() {
    if (isEmpty()) {
      throw new InputException(
          "Intents are learnt from labelled strides, and none was found in the training data. Check that it has walking, and look at its events with \"kinestream gait\".");
    }
    return this;
  }

  /** Each segment that has steps. */
  public List<Excerpt> segments() {
    return Collections.unmodifiableList(wholeSegments);
  }

  /**
   * The features of at most some steps as they were recorded, chosen at random.
   *
   * @param transitionalWeight how many times a transitional step is among those to choose from
   */
  public Examples draw(Random random, int most, int transitionalWeight) {
    List<Map.Entry<Frames, Step>> steps = new ArrayList<>();
    for (Excerpt whole : wholeSegments) {
      for (Step step : whole.steps()) {
        steps.addAll(
            Collections.nCopies(
                step.transitional() ? transitionalWeight : 1,
                Map.entry(whole.segment().frames(), step)));
      }
    }
    Collections.shuffle(steps, random);
    Examples examples = Examples.blank(frontEnd.width(), Math.min(most, steps.size()));
    for (int i = 0; i < examples.count(); i++) {
      Step step = steps.get(i).getValue();
      describe(steps.get(i).getKey(), step.detection(), step, examples, i);
    }
    return examples;
  }

  /** The same from varied recordings. */
  public Examples draw(
      StepVariation.Epochs epochs, Random random, int most, int transitionalWeight) {
    long steps = wholeSegments.stream().mapToLong(whole -> whole.steps().size()).sum();
    Examples examples =
        Examples.blank(frontEnd.width(), (int) Math.min(most, steps * transitionalWeight));
    // Taking few steps of each excerpt spreads an epoch over many variations.
    double chance = Math.min(1, (double) examples.count() / steps);
    Iterator<StepVariation.Varied> excerpts = epochs.next(new SplittableRandom(random.nextLong()));
    int count = 0;
    while (count < examples.count() && excerpts.hasNext()) {
      StepVariation.Varied varied = excerpts.next();
      for (Step step : varied.source().steps()) {
        if (count < examples.count()
            && random.nextDouble() * (step.transitional() ? 1 : transitionalWeight) < chance) {
          describe(varied.samples(), varied.moved(step.detection()), step, examples, count++);
        }
      }
    }
    if (count == examples.count()) {
      return examples;
    }
    return count == 0
        ? draw(random, most, transitionalWeight)
        : examples.rows(MathArrays.natural(count));
  }

  private void describe(
      Frames samples, GaitDetector.Detection detection, Step step, Examples examples, int row) {
    frontEnd.describe(samples, detection, step.mode(), examples.features(), row * examples.width());
    examples.labels()[row] = step.coming();
  }
}
