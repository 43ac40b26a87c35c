package io.kinestream.models.methods.motionunits;

import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;

/** Measures a window of one channel under a symmetric Hamming taper. It is immutable. */
final class HammingWindow {
  private static final double LEAST_VARIANCE_HZ = 1e-18;

  private final double[] taper;
  private final double taperSum;
  private final double rateHz;
  private final DoubleFFT_1D fft;

  HammingWindow(int length, double rateHz) {
    this.rateHz = rateHz;
    taper = new double[length];
    Arrays.setAll(taper, i -> 0.54 - 0.46 * Math.cos(2 * Math.PI * i / (length - 1)));
    taperSum = Arrays.stream(taper).sum();
    fft = new DoubleFFT_1D(length);
  }

  /**
   * Measures the features that need no spectrum, and leaves the samples tapered.
   *
   * @param leastDeviation keeps the logarithm of a flat window finite
   */
  void measure(double[] samples, double leastDeviation, Measures out) {
    int length = taper.length;
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += samples[i] * taper[i];
    }
    double level = sum / taperSum;
    double scatter = 0;
    double squares = 0;
    double trend = 0;
    out.min = Double.POSITIVE_INFINITY;
    out.max = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < length; i++) {
      scatter += taper[i] * (samples[i] - level) * (samples[i] - level);
      double value = samples[i] * taper[i];
      samples[i] = value;
      squares += value * value;
      trend += value * (i - 0.5 * (length - 1));
      out.min = value < out.min ? value : out.min;
      out.max = value > out.max ? value : out.max;
    }
    out.mean = sum / length;
    out.rms = Math.sqrt(squares / length);
    out.slope = 12 * trend / (length * ((double) length * length - 1));
    out.logDeviation = Math.log(Math.sqrt(scatter / taperSum) + leastDeviation);
  }

  /** Measures the moments of the magnitude spectrum of tapered samples, which it overwrites. */
  void measureSpectrum(double[] tapered, Measures out) {
    int length = taper.length;
    int top = length / 2;
    fft.realForward(tapered);
    // JTransforms packs the highest bin into element 1, and for an odd length also into the last.
    double highest = length % 2 == 0 ? Math.abs(tapered[1]) : norm(tapered[length - 1], tapered[1]);
    tapered[0] = Math.abs(tapered[0]);
    for (int bin = 1; bin < top; bin++) {
      tapered[bin] = norm(tapered[2 * bin], tapered[2 * bin + 1]);
    }
    tapered[top] = highest;
    double binHz = rateHz / length;
    double total = 0;
    double first = 0;
    for (int bin = 0; bin <= top; bin++) {
      total += tapered[bin];
      first += tapered[bin] * bin * binHz;
    }
    double share = total > 0 ? 1 / total : 0;
    out.centroid = first * share;
    double second = 0;
    double fourth = 0;
    for (int bin = 0; bin <= top; bin++) {
      double square = (bin * binHz - out.centroid) * (bin * binHz - out.centroid);
      second += tapered[bin] * share * square;
      fourth += tapered[bin] * share * square * square;
    }
    out.spread = Math.sqrt(second);
    out.kurtosis = second > LEAST_VARIANCE_HZ ? fourth / (second * second) : 0;
  }

  private static double norm(double real, double imaginary) {
    return Math.sqrt(real * real + imaginary * imaginary);
  }

  /** The features of one window; reused from window to window. */
  static final class Measures {
    private double mean;
    private double rms;
    private double min;
    private double max;
    private double slope;
    private double logDeviation;
    private double centroid;
    private double spread;
    private double kurtosis;

    double get(WindowFeature feature) {
      return switch (feature) {
        case MEAN -> mean;
        case RMS -> rms;
        case MIN -> min;
        case MAX -> max;
        case SLOPE -> slope;
        case LOG_DEVIATION -> logDeviation;
        case CENTROID -> centroid;
        case SPREAD -> spread;
        case KURTOSIS -> kurtosis;
      };
    }
  }
}
