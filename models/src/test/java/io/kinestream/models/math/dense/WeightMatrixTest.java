package io.kinestream.models.math.dense;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.math.simd.Lanes;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class WeightMatrixTest {
  @Test
  void vectorsGiveTheBitsOfScalars() {
    Lanes.require();
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      int inputs = 1 + random.nextInt(40);
      int outputs = 1 + random.nextInt(70);
      float[] parameters = Lanes.noise(random, 3 + (inputs + 1) * outputs);
      float[][] in = new float[WeightMatrix.ROWS][];
      Arrays.setAll(in, row -> Lanes.noise(random, inputs));
      float[][] scalar = new float[WeightMatrix.ROWS][WeightMatrix.padded(outputs)];
      float[][] vector = new float[WeightMatrix.ROWS][WeightMatrix.padded(outputs)];
      WeightMatrix chosen = WeightMatrix.of(parameters, 3, inputs, outputs);

      new ScalarWeightMatrix(parameters, 3, inputs, outputs).multiply(in, scalar, in.length);
      chosen.multiply(in, vector, in.length);

      assertThat(chosen).isNotInstanceOf(ScalarWeightMatrix.class);
      assertThat(vector).isDeepEqualTo(scalar);
    }
  }
}
