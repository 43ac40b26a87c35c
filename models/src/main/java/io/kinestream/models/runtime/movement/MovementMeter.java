package io.kinestream.models.runtime.movement;

import io.kinestream.models.Activity;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Quality;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Sensor;
import io.kinestream.models.signal.Units;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.StatefulStage;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Measures steps, intensity and lack of motion from one accelerometer, whatever the model makes of
 * it. It is immutable. The layout of its state is part of the savepoint format.
 */
public final class MovementMeter implements StatefulStage {
  /** Below this rate, steps cannot be told. */
  private static final double LEAST_RATE_HZ = 10;

  /** Doherty et al. 2017: a device is stationary while no axis deviates by 13 mg in 10 s. */
  private static final double STATIONARY_G = 0.013;

  private static final double BLOCK_SECONDS = 10;

  /** A larger norm is a faulty value. */
  private static final double MAX_NORM_G = 64;

  /** Of several accelerometers, the one whose place comes first is used. */
  private static final List<String> PLACES = List.of("thigh", "waist", "hip", "chest", "");

  private static final int NOT_IN_G = Quality.NO_GRAVITY.bit() | Quality.SCALE.bit();

  // A row of measures. The first three are sums since the row before, and lead the state's floats.
  private static final int STEPS = 0;
  private static final int ENMO = 1;
  private static final int SAMPLES = 2;
  private static final int CADENCE = 3;
  private static final int MOTIONLESS = 4;
  private static final int WIDTH = 5;

  // The doubles after the detector's: each axis's sum and sum of squares in this block.
  private static final int SUMS = StepDetector.STATE_SIZE;
  private static final int SQUARES = SUMS + 3;

  // The longs: the samples in this block, and whether the block before it had motion.
  private static final int BLOCK_ROWS = 0;
  private static final int MOVED = 1;

  /** The sums of windows that a decoder has not answered yet. */
  public static final StatefulStage UNANSWERED = () -> StageState.of(WIDTH, 0, 0);

  private final int[] columns;
  private final double inG;
  private final int block;
  private final StepDetector steps;

  private MovementMeter(Schema schema, Sensor sensor) {
    columns = sensor.columns();
    inG = Units.factor(schema.specs().get(columns[0]).unit(), "g");
    block = schema.samplesIn(BLOCK_SECONDS);
    steps = new StepDetector(schema.rateHz());
  }

  /** A model's meter, or null unless it has an accelerometer with gravity in a known unit. */
  public static @Nullable MovementMeter of(Schema schema) {
    return schema.gravitySensors().stream()
        .filter(sensor -> schema.rateHz() >= LEAST_RATE_HZ)
        .min(
            Comparator.comparingInt(
                sensor -> Math.floorMod(PLACES.indexOf(sensor.first().place()), PLACES.size() + 1)))
        .map(sensor -> new MovementMeter(schema, sensor))
        .orElse(null);
  }

  @Override
  public StageState start() {
    return StageState.of(WIDTH, SQUARES + 3, 2);
  }

  /** Takes aligned samples, and gives a row of measures for each window that they completed. */
  public Frames measure(StageState state, Frames samples, Frames windows) {
    float[] rows = new float[windows.count() * WIDTH];
    float[] sums = state.floats();
    int row = 0;
    for (int window = 0; window < windows.count(); window++) {
      while (row < samples.count() && samples.timesMicros()[row] <= windows.timesMicros()[window]) {
        add(state, samples, row++);
      }
      sums[MOTIONLESS] = state.longs()[MOVED] == 0 && !hasMotion(state) ? 1 : 0;
      if (sums[STEPS] == 0) {
        sums[CADENCE] = (float) steps.cadence(state.doubles());
      }
      System.arraycopy(sums, 0, rows, window * WIDTH, WIDTH);
      Arrays.fill(sums, 0);
    }
    while (row < samples.count()) {
      add(state, samples, row++);
    }
    return windows.withValues(WIDTH, rows);
  }

  private void add(StageState state, Frames samples, int row) {
    double x = samples.value(row, columns[0]) * inG;
    double y = samples.value(row, columns[1]) * inG;
    double z = samples.value(row, columns[2]) * inG;
    double norm = Math.sqrt(x * x + y * y + z * z);
    boolean sound = norm <= MAX_NORM_G;
    double[] memory = state.doubles();
    float[] sums = state.floats();
    int found = steps.next(memory, sound ? norm : 1);
    if (found > 0) {
      sums[STEPS] += found;
      sums[CADENCE] = (float) steps.cadence(memory);
    }
    if (!sound) {
      return;
    }
    sums[ENMO] += (float) Math.max(0, norm - 1);
    sums[SAMPLES]++;
    memory[SUMS] += x;
    memory[SUMS + 1] += y;
    memory[SUMS + 2] += z;
    memory[SQUARES] += x * x;
    memory[SQUARES + 1] += y * y;
    memory[SQUARES + 2] += z * z;
    if (++state.longs()[BLOCK_ROWS] == block) {
      state.longs()[MOVED] = hasMotion(state) ? 1 : 0;
      state.longs()[BLOCK_ROWS] = 0;
      Arrays.fill(memory, SUMS, SQUARES + 3, 0);
    }
  }

  /** Whether the block so far has already deviated too much to end as a stationary one. */
  private boolean hasMotion(StageState state) {
    double[] memory = state.doubles();
    long rows = Math.max(1, state.longs()[BLOCK_ROWS]);
    for (int axis = 0; axis < 3; axis++) {
      double deviations = memory[SQUARES + axis] - memory[SUMS + axis] * memory[SUMS + axis] / rows;
      if (deviations >= block * STATIONARY_G * STATIONARY_G) {
        return true;
      }
    }
    return false;
  }

  /** Adds a window's measures to those that wait for the decoder's next answer. */
  public static void collect(StageState unanswered, Frames measures, int row) {
    float[] sums = unanswered.floats();
    boolean moved = sums[SAMPLES] > 0 && sums[MOTIONLESS] == 0;
    sums[MOTIONLESS] = moved ? 0 : measures.value(row, MOTIONLESS);
    if (sums[STEPS] == 0 || measures.value(row, CADENCE) > 0) {
      sums[CADENCE] = measures.value(row, CADENCE);
    }
    for (int sum = STEPS; sum <= SAMPLES; sum++) {
      sums[sum] += measures.value(row, sum);
    }
  }

  /** Takes what was collected; null if no sample was sound, or the values were not in g. */
  public static Activity.@Nullable Movement take(StageState unanswered, int quality) {
    float[] sums = unanswered.floats();
    Activity.Movement movement =
        sums[SAMPLES] == 0 || (quality & NOT_IN_G) != 0
            ? null
            : new Activity.Movement(
                (int) sums[STEPS],
                Math.round(10.0 * sums[CADENCE]) / 10.0,
                Math.round(1e4 * sums[ENMO] / sums[SAMPLES]) / 10.0,
                sums[MOTIONLESS] > 0);
    Arrays.fill(sums, 0);
    return movement;
  }
}
