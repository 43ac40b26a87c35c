package io.kinestream.models.methods.lightann;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.math.simd.Lanes;
import java.util.Random;
import org.junit.jupiter.api.Test;

class WindowStatisticsTest {
  @Test
  void vectorsGiveTheBitsOfScalars() {
    Lanes.require();
    Random random = new Random(1);
    for (int length = 1; length <= 130; length++) {
      int channels = 16 + random.nextInt(20);
      float[] samples = Lanes.noise(random, 5 + length * channels);
      float[] scalar = new float[2 + WindowStatistics.FEATURES * channels];
      float[] vector = scalar.clone();
      WindowStatistics chosen = WindowStatistics.of(length, channels);

      new WindowStatistics(length, channels).compute(samples, 5, scalar, 2);
      chosen.compute(samples, 5, vector, 2);

      assertThat(chosen).isNotExactlyInstanceOf(WindowStatistics.class);
      assertThat(vector).as("%d rows", length).isEqualTo(scalar);
    }
  }
}
