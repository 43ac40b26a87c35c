package io.kinestream.models.methods.common.network;

import io.kinestream.models.math.dl4j.Standardizer;
import io.kinestream.models.spi.FrontEnd;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** An epoch's windows, each with its state. */
record EpochExamples(List<float[]> windows, List<Integer> states) {
  /** A feature that varies less than this carries only rounding, so it is silenced. */
  private static final double MIN_DEVIATION = 1e-3;

  int count() {
    return windows.size();
  }

  /** Gives each feature the mean 0, and as its deviation the emphasis that the front end wants. */
  Standardizer standardizer(FrontEnd frontEnd) {
    return standardizer(frontEnd.width(), frontEnd::emphasis);
  }

  Standardizer standardizer(int width, IntToDoubleFunction emphases) {
    double[] sums = new double[width];
    double[] squares = new double[width];
    for (float[] window : windows) {
      for (int i = 0; i < width; i++) {
        sums[i] += window[i];
        squares[i] += (double) window[i] * window[i];
      }
    }
    float[] means = new float[width];
    float[] factors = new float[width];
    for (int i = 0; i < width; i++) {
      double mean = sums[i] / count();
      double deviation = Math.sqrt(Math.max(0, squares[i] / count() - mean * mean));
      double emphasis = emphases.applyAsDouble(i);
      means[i] = (float) mean;
      factors[i] = deviation < MIN_DEVIATION ? 0 : (float) (emphasis / deviation);
    }
    return new Standardizer(means, factors);
  }

  /** Standardises the windows in place. */
  EpochExamples standardized(Standardizer standardizer) {
    windows.forEach(window -> standardizer.apply(window, 0, window));
    return this;
  }
}
