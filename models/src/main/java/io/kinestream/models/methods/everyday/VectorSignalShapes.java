package io.kinestream.models.methods.everyday;

import io.kinestream.models.math.simd.VectorWidth;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The sums with a signal in each lane. */
final class VectorSignalShapes extends SignalShapes {
  private static final VectorSpecies<Float> FLOATS = VectorWidth.FLOATS;
  private static final int LANES = FLOATS.length();
  private static final FloatVector ZERO = FloatVector.zero(FLOATS);
  private static final FloatVector ONE = FloatVector.broadcast(FLOATS, 1);

  /** A vector's worth of signals, sample by sample. */
  private float[] rows = {};

  @Override
  void measure(float[][] signals, int end) {
    int count = end - BodyFrame.MARGIN;
    rows = rows.length < count * LANES ? new float[count * LANES] : rows;
    for (int first = 0; first < signals.length; first += LANES) {
      for (int lane = 0; lane < Math.min(LANES, signals.length - first); lane++) {
        float[] signal = signals[first + lane];
        for (int row = 0; row < count; row++) {
          rows[row * LANES + lane] = signal[BodyFrame.MARGIN + row];
        }
      }
      momentsInLanes(count, first);
      for (int bin = 0; bin < BINS - 1; bin += 3) {
        countInLanes(count, bin, first);
      }
    }
    // So far each bin but the last counts those before it too.
    for (int place = 0; place < signals.length; place++) {
      counts[BINS - 1][place] = count;
      for (int bin = BINS - 1; bin > 0; bin--) {
        counts[bin][place] -= counts[bin - 1][place];
      }
    }
  }

  private void momentsInLanes(int count, int place) {
    FloatVector cube = FloatVector.zero(FLOATS);
    FloatVector fourth = cube;
    FloatVector square = cube;
    FloatVector stepCube = cube;
    FloatVector low = cube;
    FloatVector high = cube;
    FloatVector previous = FloatVector.fromArray(FLOATS, rows, 0);
    for (int row = 0; row < count; row++) {
      FloatVector value = FloatVector.fromArray(FLOATS, rows, row * LANES);
      FloatVector step = value.sub(previous);
      previous = value;
      FloatVector power = value.mul(value).mul(value);
      cube = cube.add(power);
      fourth = fourth.add(power.mul(value));
      power = step.mul(step);
      square = square.add(power);
      stepCube = stepCube.add(power.mul(step));
      low = low.blend(value, value.lt(low));
      high = high.blend(value, high.lt(value));
    }
    cube.intoArray(cubes, place);
    fourth.intoArray(fourths, place);
    square.intoArray(steps, place);
    stepCube.intoArray(stepCubes, place);
    low.abs().intoArray(depths, place);
    high.intoArray(heights, place);
  }

  /** Counts the values below the top of each of three bins. */
  private void countInLanes(int count, int bin, int place) {
    FloatVector lowTop = FloatVector.broadcast(FLOATS, bin + 1f);
    FloatVector middleTop = lowTop.add(ONE);
    FloatVector highTop = middleTop.add(ONE);
    FloatVector low = FloatVector.zero(FLOATS);
    FloatVector middle = low;
    FloatVector high = low;
    for (int row = 0; row < count; row++) {
      FloatVector value =
          FloatVector.fromArray(FLOATS, rows, row * LANES).mul(BIN_SLOPE).add(BIN_OFFSET);
      low = low.add(ZERO.blend(ONE, value.lt(lowTop)));
      middle = middle.add(ZERO.blend(ONE, value.lt(middleTop)));
      high = high.add(ZERO.blend(ONE, value.lt(highTop)));
    }
    low.intoArray(counts[bin], place);
    middle.intoArray(counts[bin + 1], place);
    high.intoArray(counts[bin + 2], place);
  }
}
