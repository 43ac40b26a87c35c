package io.kinestream.models.runtime.guard;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.math.simd.Lanes;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class OrdinaryValuesTest {
  private static final int ROWS = 12;

  @Test
  void channelsPassTogetherOnlyIfEachWouldAloneAndLeaveTheSameMemory() {
    Lanes.require();
    Random random = new Random(1);
    int passes = 0;
    for (int trial = 0; trial < 2000; trial++) {
      int width = 16 + random.nextInt(20);
      float[] floor = new float[width];
      float[] ceiling = new float[width];
      Arrays.fill(ceiling, 1);
      OrdinaryValues ordinary = OrdinaryValues.between(floor, ceiling);
      float[] values = uniform(random, ROWS * width);
      float[] alone = uniform(random, 3 * width);
      int row = 1 + random.nextInt(ROWS - 1);
      int c = random.nextInt(16);
      float before = row == 1 ? alone[c] : values[(row - 1) * width + c];
      values[row * width + c] = new float[] {0, 1, -0.1f, 1.1f, Float.NaN, before}[trial % 6];
      float[] together = alone.clone();

      int passed = ordinary.passChannels(together, 0, values, 1, ROWS);

      for (int channel = 0; channel < passed; channel++) {
        assertThat(ordinary.pass(alone, channel, values, 1, ROWS)).isEqualTo(ROWS);
      }
      assertThat(together).isEqualTo(alone);
      passes += passed > 0 ? 1 : 0;
    }
    assertThat(passes).isBetween(660, 1800);
  }

  private static float[] uniform(Random random, int count) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = random.nextFloat();
    }
    return values;
  }
}
