package io.kinestream.models.methods.intent.features;

import io.kinestream.models.methods.common.Augmentation;
import io.kinestream.models.methods.common.DeviceVariation;
import io.kinestream.models.methods.common.SensorLayout;
import io.kinestream.models.methods.intent.gait.GaitDetector;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.GaitEvent;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.Training;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How the recordings are varied for each epoch of an intent network.
 *
 * @param mirror the share of excerpts whose legs are swapped, if the channels come in pairs
 */
public record StepVariation(Augmentation augmentation, DeviceVariation device, double mirror) {
  /** Each excerpt of about this length is varied on its own. */
  private static final double EXCERPT_SECONDS = 60;

  /** The share of excerpts that keep their speed, and so are not interpolated, as in a stream. */
  private static final double UNSTRETCHED = 0.25;

  /** An epoch goes through the data at most this often, however few examples that gives. */
  private static final int MAX_PASSES = 4;

  /**
   * A varied copy of an excerpt.
   *
   * @param sourceRows for each of its rows, the row of the recorded segment
   */
  public record Varied(
      LabelledSteps.Excerpt source, Frames samples, int[] sourceRows, boolean mirrored) {
    /** A recorded event where the copy has it. */
    public GaitDetector.Detection moved(GaitDetector.Detection recorded) {
      int row = rowOf(recorded.row());
      GaitEvent event = recorded.event();
      return new GaitDetector.Detection(
          new GaitEvent(event.timeMicros(), event.heelContact(), event.left() != mirrored),
          row,
          row - rowOf(recorded.row() - recorded.lag()));
    }

    private int rowOf(int sourceRow) {
      int found = Arrays.binarySearch(sourceRows, sourceRow);
      return Math.min(sourceRows.length - 1, found >= 0 ? found : -found - 1);
    }
  }

  /** An epoch's excerpts, each varied only when it is reached. */
  public interface Epochs {
    Iterator<Varied> next(SplittableRandom random);
  }

  public static StepVariation read(Settings settings) {
    return new StepVariation(
        Augmentation.read(settings),
        DeviceVariation.read(settings),
        settings.number("mirror", 0.5, 0, 1));
  }

  public Epochs over(LabelledSteps steps, Training training) {
    double rateHz = training.schema().rateHz();
    SensorLayout layout = SensorLayout.find(training);
    Optional<LegMirror> legs = LegMirror.of(training.schema().channels(), steps);
    float[] means = means(steps, training.schema().width());
    return random ->
        Stream.generate(() -> excerpts(steps, rateHz, random))
            .limit(MAX_PASSES)
            .flatMap(List::stream)
            .toList()
            .stream()
            .map(
                excerpt -> {
                  Segment copy = augmented(excerpt, layout, rateHz, random);
                  boolean mirrored = legs.isPresent() && random.nextDouble() < mirror;
                  if (mirrored) {
                    legs.get().apply(copy.frames());
                  }
                  device.vary(copy.frames(), layout, means, rateHz, random);
                  return new Varied(excerpt, copy.frames(), copy.labels(), mirrored);
                })
            .iterator();
  }

  /** The copy's labels are the rows that it came from. */
  private Segment augmented(
      LabelledSteps.Excerpt excerpt, SensorLayout layout, double rateHz, SplittableRandom random) {
    Segment rows = excerpt.segment().rows(excerpt.from(), excerpt.to());
    return (random.nextDouble() < UNSTRETCHED ? augmentation.unstretched() : augmentation)
        .vary(
            new Segment(
                rows.stream(),
                rows.frames(),
                IntStream.range(excerpt.from(), excerpt.to()).toArray()),
            0,
            excerpt.to() - excerpt.from(),
            layout,
            rateHz,
            random);
  }

  /** Cuts the segments at random, and shuffles the excerpts that have steps. */
  private static List<LabelledSteps.Excerpt> excerpts(
      LabelledSteps steps, double rateHz, SplittableRandom random) {
    List<LabelledSteps.Excerpt> excerpts = new ArrayList<>();
    for (LabelledSteps.Excerpt whole : steps.segments()) {
      List<LabelledSteps.Step> all = whole.steps();
      for (int from = 0, first = 0; first < all.size(); ) {
        int length = (int) Math.ceil(EXCERPT_SECONDS * rateHz * random.nextDouble(0.5, 1.5));
        int to = whole.to() - from < 1.25 * length ? whole.to() : from + length;
        int end = first;
        while (end < all.size() && all.get(end).detection().row() < to) {
          end++;
        }
        if (end > first) {
          excerpts.add(
              new LabelledSteps.Excerpt(whole.segment(), from, to, all.subList(first, end)));
        }
        from = to;
        first = end;
      }
    }
    Collections.shuffle(excerpts, new Random(random.nextLong()));
    return excerpts;
  }

  private static float[] means(LabelledSteps steps, int width) {
    long rows = steps.segments().stream().mapToLong(LabelledSteps.Excerpt::to).sum();
    double[] sums = new double[width];
    for (LabelledSteps.Excerpt whole : steps.segments()) {
      for (int at = 0; at < whole.to() * width; at++) {
        sums[at % width] += whole.segment().frames().values()[at];
      }
    }
    float[] means = new float[width];
    for (int column = 0; column < width; column++) {
      means[column] = (float) (sums[column] / rows);
    }
    return means;
  }
}
