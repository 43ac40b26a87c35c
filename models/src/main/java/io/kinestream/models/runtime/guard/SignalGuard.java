package io.kinestream.models.runtime.guard;

import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Quality;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.signal.Sensor;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.StatefulStage;
import io.kinestream.models.spi.Weights;
import java.util.Arrays;
import java.util.List;

/**
 * Keeps samples finite and near the range seen in training, and flags what is wrong with them. A
 * flag stays up for a second, which is about as long as it colours a result.
 */
public final class SignalGuard implements StatefulStage {
  /** Values are clamped this many training ranges outside the training range. */
  private static final float CLAMP_SPANS = 1;

  /** Further out than this many ranges, a value is treated as missing. */
  private static final float ABSURD_SPANS = 1000;

  /** Power this many times beyond any in training means another unit: three times the amplitude. */
  private static final float SCALE_POWER = 9;

  /** The flags of a model of format 1, whose stored state has room for no more. */
  private static final int FIRST_FLAGS = 5;

  /** The flags before {@link Quality#SET_BACK}, which is of the times and so is not kept up. */
  private static final int HELD_FLAGS = 9;

  /** An array whose presence marks the ranges of a model for any orientation. */
  private static final String ANY_ORIENTATION = "any_orientation";

  // The longs of the state; the floats are each channel's last value, equal run and block power,
  // and then each gravity watch's. A run below zero counts missing values.
  private static final int SEEN = 0;
  private static final int ANY_UNTIL = 1;
  private static final int FLAG_UNTIL = 2;

  private final ChannelRanges ranges;
  private final int width;
  private final int block;
  private final int hold;
  private final int[][] groups;
  private final boolean[] feelsGravity;

  /** The groups whose scale alignment has judged by gravity, whatever training held. */
  private final boolean[] judged;

  private final float[] floor;
  private final float[] ceiling;
  private final OrdinaryValues ordinary;
  private final float[] flatRun;
  private final float[] saturatedRun;
  private final int flags;

  /** The missing values in a row that the last one stands for; 0 if it does so for ever. */
  private final int missingRun;

  private final boolean anyOrientation;
  private final GravityWatch[] watches;

  public SignalGuard(Schema schema, Weights weights) {
    ranges = ChannelRanges.of(schema, weights);
    width = schema.width();
    block = schema.samplesIn(ChannelRanges.BLOCK_SECONDS);
    hold = schema.samplesIn(1);
    groups = ChannelRanges.groups(schema);
    feelsGravity = new boolean[groups.length];
    judged = new boolean[groups.length];
    for (int group = 0; group < groups.length; group++) {
      Channel first = Channel.of(schema.channels().get(groups[group][0]));
      feelsGravity[group] = groups[group].length == 3 && first.kind() == Channel.Kind.ACCELEROMETER;
      judged[group] =
          groups[group].length == 3
              && schema.recordsUnits()
              && schema.specs().get(groups[group][0]).gravity();
    }
    flags = schema.recordsUnits() ? HELD_FLAGS : FIRST_FLAGS;
    missingRun = schema.recordsUnits() ? block : 0;
    anyOrientation = weights.has(ANY_ORIENTATION);
    List<Sensor> sensors = schema.gravitySensors();
    watches = new GravityWatch[sensors.size()];
    Arrays.setAll(
        watches,
        i ->
            new GravityWatch(schema, sensors.get(i), weights, 3 * width + i * GravityWatch.FLOATS));
    floor = new float[width];
    ceiling = new float[width];
    flatRun = new float[width];
    saturatedRun = new float[width];
    for (int c = 0; c < width; c++) {
      floor[c] = ranges.low()[c] - CLAMP_SPANS * span(c);
      ceiling[c] = ranges.high()[c] + CLAMP_SPANS * span(c);
      flatRun[c] =
          span(c) == 0
              ? Float.MAX_VALUE
              : Math.max(schema.samplesIn(2), 2 * ranges.longestRun()[c]);
      saturatedRun[c] =
          Math.max(Math.max(4, schema.samplesIn(0.08)), 2 * ranges.longestExtremeRun()[c]);
      if (anyOrientation && watches.length > 0) {
        // Rest is told by gravity, so the long runs of coarse or faulty training data excuse
        // nothing.
        flatRun[c] = span(c) == 0 ? Float.MAX_VALUE : Math.min(flatRun[c], schema.samplesIn(4));
        saturatedRun[c] = Math.min(saturatedRun[c], Math.max(4, block));
      }
    }
    ordinary = OrdinaryValues.between(floor, ceiling);
  }

  /** Measures how each channel behaves in training data. */
  public static Weights fit(Schema schema, List<Segment> segments) {
    return withDirections(
        ChannelRanges.fit(schema, segments).toWeights().build(), schema, segments);
  }

  /** As {@link #fit}, for a model that works however its sensors are turned. */
  public static Weights fitAnyOrientation(Schema schema, List<Segment> segments) {
    return ChannelRanges.fitAnyOrientation(schema, segments)
        .toWeights()
        .put(ANY_ORIENTATION, new float[] {1})
        .build();
  }

  /** What any wearable may show, for a model that comes with no training data. */
  public static Weights unlearnt(Schema schema) {
    return ChannelRanges.unlearnt(schema).toWeights().put(ANY_ORIENTATION, new float[] {1}).build();
  }

  /** Makes the directions of gravity in more data familiar too, as adapting a model should. */
  public static Weights withDirections(Weights ranges, Schema schema, List<Segment> segments) {
    Weights.Builder weights = ranges.toBuilder();
    if (!ranges.has(ANY_ORIENTATION)) {
      schema
          .gravitySensors()
          .forEach(sensor -> GravityWatch.fit(schema, sensor, segments, ranges, weights));
    }
    return weights.build();
  }

  /** The unit that a sensor's training values were plainly in, or an empty string. */
  public static String evidentUnit(Schema schema, Weights ranges, Sensor sensor) {
    return ChannelRanges.of(schema, ranges).evidentUnit(sensor);
  }

  @Override
  public StageState start() {
    StageState state =
        StageState.of(3 * width + watches.length * GravityWatch.FLOATS, 0, FLAG_UNTIL + flags);
    System.arraycopy(ranges.mean(), 0, state.floats(), 0, width);
    return state;
  }

  /** The samples repaired and flagged. Their values are copied only if one changes. */
  public Frames clean(StageState state, Frames samples) {
    float[] memory = state.floats();
    long[] counters = state.longs();
    float[] values = samples.values();
    short[] quality = samples.quality().clone();
    boolean repaired = false;
    for (int from = 0; from < samples.count(); ) {
      int to = (int) Math.min(samples.count(), from + block - counters[SEEN] % block);
      for (int c = 0; c < width; ) {
        int passed = ordinary.passChannels(memory, c, values, from, to);
        int row = passed > 0 ? to : ordinary.pass(memory, c, values, from, to);
        while (row < to) {
          float value = values[row * width + c];
          quality[row] |=
              (short)
                  inspect(memory, c, value, (samples.quality()[row] & Quality.BRIDGED.bit()) != 0);
          if (memory[c] != value) {
            values = repaired ? values : values.clone();
            repaired = true;
            values[row * width + c] = memory[c];
          }
          row = ordinary.pass(memory, c, values, row + 1, to);
        }
        c += Math.max(1, passed);
      }
      for (GravityWatch watch : watches) {
        watch.add(memory, values, width, from, to);
      }
      if ((counters[SEEN] + to - from) % block == 0) {
        quality[to - 1] |= (short) (closeBlock(memory) | closeWatches(memory));
      }
      for (; from < to; from++) {
        if (++counters[SEEN] < counters[ANY_UNTIL] || quality[from] != 0) {
          quality[from] = raise(counters, quality[from]);
        }
      }
    }
    return new Frames(width, samples.count(), samples.timesMicros(), quality, values);
  }

  /**
   * Deals with a value that is repeated or out of range, and leaves its repair as the last value.
   */
  private int inspect(float[] memory, int c, float value, boolean bridged) {
    float magnitude = Math.max(span(c), Math.max(Math.abs(ranges.mean()[c]), 1e-6f));
    if (!(Math.abs(value - ranges.mean()[c]) <= ABSURD_SPANS * magnitude)) {
      fillMissing(memory, c);
      return Quality.MISSING.bit();
    }
    memory[2 * width + c] += value * value;
    float clamped = Math.max(floor[c], Math.min(ceiling[c], value));
    float run = clamped != memory[c] || bridged ? 0 : Math.max(0, memory[width + c]) + 1;
    memory[c] = clamped;
    memory[width + c] = run;
    if (clamped != value) {
      return Quality.SATURATED.bit();
    }
    if (ranges.isExtreme(c, value)) {
      return run >= saturatedRun[c] ? Quality.SATURATED.bit() : 0;
    }
    return run >= flatRun[c] ? Quality.FLAT.bit() : 0;
  }

  /** Keeps the last value through a short loss. A lost sensor falls to its mean, as in training. */
  private void fillMissing(float[] memory, int c) {
    if (missingRun > 0) {
      memory[width + c] = Math.max(-missingRun - 1, Math.min(0, memory[width + c]) - 1);
      memory[c] = memory[width + c] < -missingRun ? ranges.mean()[c] : memory[c];
      for (GravityWatch watch : watches) {
        watch.spoil(memory, c);
      }
    }
    memory[2 * width + c] += memory[c] * memory[c];
  }

  private int closeWatches(float[] memory) {
    int bits = 0;
    for (GravityWatch watch : watches) {
      bits |= watch.closeBlock(memory) ? Quality.ORIENTATION.bit() : 0;
      // A coarse sensor lying still repeats itself, and is not stuck.
      for (int c = 0; anyOrientation && watch.isResting(memory) && c < width; c++) {
        memory[width + c] = Math.min(0, memory[width + c]);
      }
    }
    return bits;
  }

  private int closeBlock(float[] memory) {
    int bits = 0;
    for (int group = 0; group < groups.length; group++) {
      float power = 0;
      boolean missing = false;
      for (int c : groups[group]) {
        missing |= memory[width + c] < 0;
        power += memory[2 * width + c] / block;
        memory[2 * width + c] = 0;
      }
      // Only gravity gives a sensor a least power; zero is a dead sensor, which is flat instead.
      boolean faint =
          feelsGravity[group]
              && !missing
              && power > 0
              && power < ranges.quietest()[group] / SCALE_POWER;
      if (!judged[group] && (faint || power > ranges.loudest()[group] * SCALE_POWER)) {
        bits = Quality.SCALE.bit();
      }
    }
    return bits;
  }

  /** Raises flags, and returns all that are up. */
  private short raise(long[] counters, int bits) {
    int raised = bits & Quality.SET_BACK.bit();
    for (int flag = 0; flag < flags; flag++) {
      int at = FLAG_UNTIL + flag;
      if ((bits & 1 << flag) != 0) {
        counters[at] = counters[SEEN] + hold;
        counters[ANY_UNTIL] = counters[at];
      }
      raised |= counters[SEEN] < counters[at] ? 1 << flag : 0;
    }
    return (short) raised;
  }

  private float span(int c) {
    return ranges.high()[c] - ranges.low()[c];
  }
}
