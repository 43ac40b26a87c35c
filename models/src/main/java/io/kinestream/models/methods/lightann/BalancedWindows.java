package io.kinestream.models.methods.lightann;

import io.kinestream.models.InputException;
import io.kinestream.models.math.dl4j.Examples;
import io.kinestream.models.methods.common.Remounting;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.StateGraph;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.util.MathArrays;

/** Draws equally many training windows of each activity, away from the changes between them. */
final class BalancedWindows {
  /** A rarer activity is repeated up to this count, so that it does not starve all the others. */
  private static final int MIN_PER_LABEL = 200;

  /** Remounted copies take at most this many values, so large data gets fewer copies or none. */
  private static final long MAX_COPIED_VALUES = 60_000_000;

  private static final double PSEUDOCOUNT = 0.01;

  private final List<Segment> segments;
  private final WindowFrontEnd frontEnd;
  private final Choice choice;

  /** For each activity that has windows, the segment (high half) and last row of each. */
  private final List<long[]> places = new ArrayList<>();

  /**
   * The settings of the draw.
   *
   * @param trimSeconds the stretch left out around a change, half on each side
   * @param shiftSeconds the step between the windows that can be drawn
   * @param downsample whether the rarest activity limits the others, as in the paper; if not, it is
   *     repeated
   */
  record Choice(
      double trimSeconds,
      double shiftSeconds,
      int maxExamples,
      boolean downsample,
      Remounting copies) {
    static Choice of(Settings settings, int maxExamples) {
      return new Choice(
          settings.seconds("trim", "1s"),
          settings.seconds("shift", "10ms"),
          settings.integer("max_examples", maxExamples, 2, 10_000_000),
          settings.choice("balance", "downsample", "repeat").equals("downsample"),
          new Remounting(
              settings.integer("remounted_copies", 0, 0, 20),
              settings.number("remounting_degrees", 10, 0, 180)));
    }
  }

  BalancedWindows(List<Segment> segments, Stages stages, Choice choice) {
    this.segments = segments;
    frontEnd = frontEnd(stages);
    this.choice = choice;
    Schema schema = stages.schema();
    int margin = (int) Math.round(choice.trimSeconds() / 2 * schema.rateHz());
    int shift = schema.samplesIn(choice.shiftSeconds());
    List<List<Segment.Run>> runs = segments.stream().map(Segment::runs).toList();
    for (int label = 0; label < schema.labels().size(); label++) {
      long[] trimmed = find(runs, label, margin, shift);
      // An activity that is always brief would otherwise be trimmed away.
      long[] found = trimmed.length > 0 ? trimmed : find(runs, label, 0, shift);
      if (found.length > 0) {
        places.add(found);
      }
    }
  }

  /** The windows to learn from: those of some segments, and of their remounted copies. */
  static BalancedWindows toFit(List<Segment> segments, Training training, Choice choice) {
    List<Segment> all = new ArrayList<>();
    long values =
        segments.stream()
            .mapToLong(segment -> (long) segment.frames().count() * segment.frames().width())
            .sum();
    int copies = (int) Math.min(choice.copies().copies(), MAX_COPIED_VALUES / Math.max(1, values));
    new Remounting(copies, choice.copies().degrees())
        .forEach(
            new Training(segments, training.stages(), training.seed(), training.progress()),
            all::add);
    return new BalancedWindows(all, training.stages(), choice).requireTwoActivities();
  }

  static WindowFrontEnd frontEnd(Stages stages) {
    if (stages.frontEnd() instanceof WindowFrontEnd windows) {
      return windows;
    }
    throw new InputException("The recipe's scorer needs a front_end of type statistics or raw.");
  }

  /** One state for each activity, with the moves counted hop by hop and, as drawn, equal priors. */
  static StateGraph graph(Training training) {
    int size = training.schema().labels().size();
    int hop = frontEnd(training.stages()).shape().hop();
    List<int[]> sequences =
        training.segments().stream()
            .map(Segment::labels)
            .map(
                labels ->
                    IntStream.range(0, labels.length / hop).map(i -> labels[i * hop]).toArray())
            .toList();
    StateGraph counted =
        StateGraph.count(
            MathArrays.natural(size), Collections.nCopies(size, ""), sequences, PSEUDOCOUNT);
    return new StateGraph(
        counted.labels(),
        counted.units(),
        counted.initial(),
        counted.transitions(),
        new double[size]);
  }

  private long[] find(List<List<Segment.Run>> runs, int label, int margin, int shift) {
    LongStream.Builder found = LongStream.builder();
    for (int segment = 0; segment < segments.size(); segment++) {
      int rows = segments.get(segment).labels().length;
      for (Segment.Run run : runs.get(segment)) {
        if (run.label() == label) {
          int from =
              Math.max(frontEnd.shape().span() - 1, run.from() == 0 ? 0 : run.from() + margin);
          int to = run.to() == rows ? rows : run.to() - margin;
          for (int row = from; row < to; row += shift) {
            found.add((long) segment << Integer.SIZE | row);
          }
        }
      }
    }
    return found.build().toArray();
  }

  /** This, if there is something to learn from. */
  private BalancedWindows requireTwoActivities() {
    if (places.size() < 2) {
      throw new InputException(
          "Training needs recordings of at least "
              + frontEnd.shape().span()
              + " samples for two activities. Record for longer, or lower front_end.window or front_end.windows.");
    }
    return this;
  }

  /** New examples, at most the given share of the maximum. */
  Examples draw(Random random, double share) {
    int rarest = places.stream().mapToInt(found -> found.length).min().orElse(0);
    int most = (int) Math.ceil(share * choice.maxExamples() / Math.max(1, places.size()));
    int each = choice.downsample() ? Math.min(most, Math.max(rarest, MIN_PER_LABEL)) : most;
    Examples examples = Examples.blank(frontEnd.width(), each * places.size());
    int example = 0;
    for (long[] found : places) {
      for (int i = 0; i < each; i++, example++) {
        // A Fisher-Yates shuffle, as far as it is needed.
        int next = i % found.length;
        int other = next + random.nextInt(found.length - next);
        long place = found[other];
        found[other] = found[next];
        found[next] = place;
        Segment segment = segments.get((int) (place >> Integer.SIZE));
        int row = (int) place;
        frontEnd.describe(
            segment.frames().values(),
            row + 1 - frontEnd.shape().span(),
            examples.features(),
            example * examples.width());
        examples.labels()[example] = segment.labels()[row];
      }
    }
    return examples;
  }
}
