package io.kinestream.models.methods.lightann;

import io.kinestream.models.math.simd.VectorWidth;
import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The statistics with a channel in each lane, and medians from a sorting network. */
final class VectorWindowStatistics extends WindowStatistics {
  private static final VectorSpecies<Float> FLOATS = VectorWidth.FLOATS;
  private static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
  private static final int LANES = FLOATS.length();

  /** In longer windows, selection beats the network. */
  private static final int MAX_LENGTH = 128;

  /** The network's places as offsets among the keys. */
  private final int[] network;

  private final ThreadLocal<int[]> keysOfThread;

  VectorWindowStatistics(int length, int channels) {
    super(length, channels);
    keysOfThread = ThreadLocal.withInitial(() -> new int[length * LANES]);
    network =
        Arrays.stream(Medians.network(Math.min(length, MAX_LENGTH)))
            .map(place -> place * LANES)
            .toArray();
  }

  @Override
  void compute(float[] samples, int from, float[] features, int offset) {
    if (channels < LANES || length > MAX_LENGTH) {
      super.compute(samples, from, features, offset);
      return;
    }
    int[] keys = keysOfThread.get();
    for (int next = 0; next < channels; next += LANES) {
      // The last group overlaps the one before, so that no lane is empty.
      int channel = Math.min(next, channels - LANES);
      meanAndPathInLanes(samples, from + channel, features, offset + channel);
      deviationsInLanes(samples, from + channel, features, offset + channel);
      extremesInLanes(samples, from + channel, keys, features, offset + channel);
      orderInLanes(keys);
      median(keys, features, offset + channel);
    }
  }

  private void meanAndPathInLanes(float[] samples, int from, float[] features, int at) {
    FloatVector first = FloatVector.fromArray(FLOATS, samples, from);
    FloatVector last = first;
    FloatVector sum = FloatVector.zero(FLOATS);
    FloatVector path = sum;
    for (int row = 0; row < length; row++) {
      FloatVector value = FloatVector.fromArray(FLOATS, samples, from + row * channels);
      sum = sum.add(value.sub(first));
      path = path.add(value.sub(last).abs());
      last = value;
    }
    first.add(sum.div(length)).intoArray(features, at);
    first.intoArray(features, at + 5 * channels);
    last.intoArray(features, at + 6 * channels);
    path.intoArray(features, at + 8 * channels);
  }

  private void deviationsInLanes(float[] samples, int from, float[] features, int at) {
    FloatVector mean = FloatVector.fromArray(FLOATS, features, at);
    FloatVector squares = FloatVector.zero(FLOATS);
    FloatVector distances = squares;
    for (int row = 0; row < length; row++) {
      FloatVector difference =
          FloatVector.fromArray(FLOATS, samples, from + row * channels).sub(mean);
      squares = squares.add(difference.mul(difference));
      distances = distances.add(difference.abs());
    }
    squares.div(length).sqrt().intoArray(features, at + 2 * channels);
    distances.div(length).intoArray(features, at + 7 * channels);
  }

  private void extremesInLanes(float[] samples, int from, int[] keys, float[] features, int at) {
    IntVector min = IntVector.broadcast(INTS, Integer.MAX_VALUE);
    IntVector max = IntVector.broadcast(INTS, Integer.MIN_VALUE);
    for (int row = 0; row < length; row++) {
      IntVector key =
          flip(FloatVector.fromArray(FLOATS, samples, from + row * channels).reinterpretAsInts());
      key.intoArray(keys, row * LANES);
      min = min.min(key);
      max = max.max(key);
    }
    flip(min).reinterpretAsFloats().intoArray(features, at + 3 * channels);
    flip(max).reinterpretAsFloats().intoArray(features, at + 4 * channels);
  }

  private void orderInLanes(int[] keys) {
    for (int step = 0; step < network.length; step += 2) {
      int lower = network[step];
      int higher = network[step + 1];
      IntVector one = IntVector.fromArray(INTS, keys, lower);
      IntVector other = IntVector.fromArray(INTS, keys, higher);
      one.min(other).intoArray(keys, lower);
      one.max(other).intoArray(keys, higher);
    }
  }

  private void median(int[] keys, float[] features, int at) {
    for (int lane = 0; lane < LANES; lane++) {
      features[at + channels + lane] =
          0.5f * Medians.value(keys[(length - 1) / 2 * LANES + lane])
              + 0.5f * Medians.value(keys[length / 2 * LANES + lane]);
    }
  }

  /** Turns a float's bits into its {@link Medians#key}, and back. */
  private static IntVector flip(IntVector bits) {
    return bits.lanewise(
        VectorOperators.XOR,
        bits.lanewise(VectorOperators.ASHR, 31).lanewise(VectorOperators.LSHR, 1));
  }
}
