package io.kinestream.models.methods.motionunits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** The stored numbers are from SciPy: windows.hamming, fft.rfft, linregress and rv_discrete. */
class HammingWindowTest {
  private static final double[] SAMPLES = {0.5, 1.25, -0.75, 2, 0.25, -1.5, 3, 1, -0.5};

  @Test
  void anEvenWindowAgreesWithSciPy() {
    assertThat(measure(Arrays.copyOf(SAMPLES, 8)))
        .containsExactly(
            new double[] {
              0.237283881,
              0.832649984,
              -0.963539444,
              1.90889136,
              -0.00738256616,
              0.340912391,
              12.5611182,
              7.77516934,
              2.01740376
            },
            within(1e-7));
  }

  @Test
  void anOddWindowAgreesWithSciPy() {
    assertThat(measure(SAMPLES.clone()))
        .containsExactly(
            new double[] {
              0.264531005,
              0.922050659,
              -1.29790368,
              1.73053824,
              0.0090084987,
              0.41392369,
              12.8743671,
              7.5943872,
              2.12281714
            },
            within(1e-7));
  }

  @Test
  void aSilentWindowHasFiniteFeatures() {
    assertThat(measure(new double[3])).containsExactly(0, 0, 0, 0, 0, Math.log(0.01), 0, 0, 0);
  }

  private static double[] measure(double[] samples) {
    HammingWindow window = new HammingWindow(samples.length, 50);
    HammingWindow.Measures measures = new HammingWindow.Measures();
    window.measure(samples, 0.01, measures);
    window.measureSpectrum(samples, measures);
    return Arrays.stream(WindowFeature.values()).mapToDouble(measures::get).toArray();
  }
}
