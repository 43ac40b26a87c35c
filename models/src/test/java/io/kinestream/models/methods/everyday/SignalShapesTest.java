package io.kinestream.models.methods.everyday;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.math.simd.Lanes;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SignalShapesTest {
  private static final int SIGNALS = 6;

  @Test
  void vectorsGiveTheBitsOfScalars() {
    Lanes.require();
    Random random = new Random(1);
    SignalShapes scalar = new SignalShapes();
    SignalShapes vector = SignalShapes.create();
    assertThat(vector.getClass()).isNotEqualTo(SignalShapes.class);
    for (int trial = 0; trial < 300; trial++) {
      int end = BodyFrame.MARGIN + 1 + random.nextInt(256);
      float[][] signals = new float[SIGNALS][];
      Arrays.setAll(signals, i -> Lanes.noise(random, end));
      // One that is all zeros, and a value on the edge of a bin.
      Arrays.fill(signals[trial % SIGNALS], trial % 4 == 0 ? -0f : 0f);
      signals[0][end - 1] = 0.3125f;

      scalar.measure(signals, end);
      vector.measure(signals, end);

      assertThat(sums(vector)).isDeepEqualTo(sums(scalar));
    }
  }

  private static float[][] sums(SignalShapes of) {
    return Stream.concat(
            Stream.of(of.cubes, of.fourths, of.steps, of.stepCubes, of.depths, of.heights),
            Arrays.stream(of.counts))
        .map(places -> Arrays.copyOf(places, SIGNALS))
        .toArray(float[][]::new);
  }
}
