package io.kinestream.models.math.simd;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Random;

/** What the tests of the vector classes share. */
public final class Lanes {
  private Lanes() {}

  /** Skips a test on a JVM without vectors. */
  public static void require() {
    assumeTrue(Simd.isOn(), "This JVM does not compile the Vector API.");
  }

  /** Noise with repeated values and both zeros in it. */
  public static float[] noise(Random random, int count) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      float value = (float) random.nextGaussian();
      values[i] = random.nextInt(4) == 0 ? (float) Math.rint(value) : value;
    }
    return values;
  }
}
