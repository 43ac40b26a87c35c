package io.kinestream.models.measures;

import io.kinestream.models.measure.Column;
import io.kinestream.models.measure.Measure;
import io.kinestream.models.measure.MeasureType;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Quality;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Sensor;
import io.kinestream.models.signal.Units;
import io.kinestream.models.spi.StageState;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Measures steps, intensity and lack of motion from one accelerometer, whatever the model makes of
 * it. It is immutable. The layout of its state is part of the savepoint format.
 */
public final class MovementMeter implements Measure {
  public static final Column STEP_COUNT =
      Column.sum("steps", "Steps", "", 0, "The steps since the result before.");
  public static final Column CADENCE_SPM =
      Column.rate(
              STEP_COUNT,
              "cadence_spm",
              "Cadence",
              "steps/min",
              1,
              "Steps a minute over the last two strides; 0 when not stepping.")
          .notInBouts();
  public static final Column ENMO_MG =
      Column.wornMean("enmo_mg", "ENMO", "mg", 1, "The mean ENMO since the result before.")
          .notInBouts();
  public static final Column WEAR =
      Column.wear("motionless", "No axis has deviated by 13 mg in the last 10 to 20 s.");

  public static final MeasureType TYPE =
      new MeasureType(
          "movement", List.of(STEP_COUNT, CADENCE_SPM, ENMO_MG, WEAR), MovementMeter::of);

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

  // The floats. The first three are sums.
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
  private static @Nullable MovementMeter of(Schema schema) {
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

  @Override
  public void endWindow(StageState state) {
    float[] sums = state.floats();
    sums[MOTIONLESS] = state.longs()[MOVED] == 0 && !hasMotion(state) ? 1 : 0;
    if (sums[STEPS] == 0) {
      sums[CADENCE] = (float) steps.cadence(state.doubles());
    }
  }

  @Override
  public void add(StageState state, Frames samples, int row) {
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

  @Override
  public void merge(float[] gathered, float[] window) {
    boolean moved = gathered[SAMPLES] > 0 && gathered[MOTIONLESS] == 0;
    gathered[MOTIONLESS] = moved ? 0 : window[MOTIONLESS];
    if (gathered[STEPS] == 0 || window[CADENCE] > 0) {
      gathered[CADENCE] = window[CADENCE];
    }
    for (int sum = STEPS; sum <= SAMPLES; sum++) {
      gathered[sum] += window[sum];
    }
  }

  /** Null if no sample was sound, or the values were not in g. */
  @Override
  public double @Nullable [] values(float[] gathered, int quality) {
    if (gathered[SAMPLES] == 0 || (quality & NOT_IN_G) != 0) {
      return null;
    }
    // Rounded from g in one step, which settles a tie as every release has.
    double enmoMg = Math.round(1e4 * gathered[ENMO] / gathered[SAMPLES]) / 10.0;
    return new double[] {gathered[STEPS], gathered[CADENCE], enmoMg, gathered[MOTIONLESS]};
  }
}
