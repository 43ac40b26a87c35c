package io.kinestream.models.runtime.guard;

import io.kinestream.models.math.simd.VectorWidth;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** Passes a channel in each lane. */
final class VectorOrdinaryValues extends OrdinaryValues {
  private static final VectorSpecies<Float> FLOATS = VectorWidth.FLOATS;
  private static final int LANES = FLOATS.length();
  private static final FloatVector ZERO = FloatVector.zero(FLOATS);
  private static final FloatVector SPOILT = FloatVector.broadcast(FLOATS, Float.NaN);

  VectorOrdinaryValues(float[] floor, float[] ceiling) {
    super(floor, ceiling);
  }

  @Override
  int passChannels(float[] memory, int first, float[] values, int from, int to) {
    return first % LANES == 0
            && first + LANES <= width
            && passInLanes(memory, first, values, from, to)
        ? LANES
        : 0;
  }

  /** Any value that is not ordinary makes its channel's power NaN, as a missing one does anyway. */
  private boolean passInLanes(float[] memory, int first, float[] values, int from, int to) {
    FloatVector least = FloatVector.fromArray(FLOATS, floor, first);
    FloatVector most = FloatVector.fromArray(FLOATS, ceiling, first);
    FloatVector last = FloatVector.fromArray(FLOATS, memory, first);
    FloatVector power = FloatVector.fromArray(FLOATS, memory, 2 * width + first);
    for (int row = from; row < to; row++) {
      FloatVector value = FloatVector.fromArray(FLOATS, values, row * width + first);
      power =
          power.add(
              value
                  .mul(value)
                  .blend(SPOILT, value.lt(least))
                  .blend(SPOILT, most.lt(value))
                  .blend(SPOILT, value.eq(last)));
      last = value;
    }
    if (!power.eq(power).allTrue()) {
      return false;
    }
    last.intoArray(memory, first);
    ZERO.intoArray(memory, width + first);
    power.intoArray(memory, 2 * width + first);
    return true;
  }
}
