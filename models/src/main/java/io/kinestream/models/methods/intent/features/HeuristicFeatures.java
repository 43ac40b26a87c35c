package io.kinestream.models.methods.intent.features;

import io.kinestream.models.signal.Channel;
import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The features of the paper's baselines. A movement channel gives its mean, deviation, maximum,
 * minimum, first and last value. A muscle channel, less its mean, gives its mean absolute value,
 * waveform length, zero crossings, slope changes and six autoregressive coefficients.
 */
public final class HeuristicFeatures implements StepEncoder {
  private static final int MOVEMENT_FEATURES = 6;
  private static final int ORDER = 6;

  @Override
  public int width(Channel.Kind kind) {
    return kind == Channel.Kind.EMG ? 4 + ORDER : MOVEMENT_FEATURES;
  }

  @Override
  public void encode(Channel.Kind kind, double[] samples, float[] features, int offset) {
    double[] values = kind == Channel.Kind.EMG ? muscle(samples) : movement(samples);
    for (int i = 0; i < values.length; i++) {
      features[offset + i] = (float) values[i];
    }
  }

  private static double[] movement(double[] samples) {
    double mean = StatUtils.mean(samples);
    return new double[] {
      mean,
      Math.sqrt(StatUtils.populationVariance(samples, mean)),
      StatUtils.max(samples),
      StatUtils.min(samples),
      samples[0],
      samples[samples.length - 1]
    };
  }

  private static double[] muscle(double[] samples) {
    double mean = StatUtils.mean(samples);
    double[] x = Arrays.stream(samples).map(value -> value - mean).toArray();
    double[] values = new double[4 + ORDER];
    for (int i = 0; i < x.length; i++) {
      values[0] += Math.abs(x[i]) / x.length;
      if (i > 0) {
        values[1] += Math.abs(x[i] - x[i - 1]);
        values[2] += x[i] * x[i - 1] < 0 ? 1 : 0;
      }
      if (i > 1) {
        values[3] += (x[i] - x[i - 1]) * (x[i - 1] - x[i - 2]) < 0 ? 1 : 0;
      }
    }
    System.arraycopy(autoregression(x), 0, values, 4, ORDER);
    return values;
  }

  /** Solves the Yule-Walker equations by the Levinson recursion. A flat signal gives zeros. */
  private static double[] autoregression(double[] x) {
    double[] covariances = new double[ORDER + 1];
    for (int lag = 0; lag <= ORDER; lag++) {
      for (int i = lag; i < x.length; i++) {
        covariances[lag] += x[i] * x[i - lag];
      }
    }
    double[] coefficients = new double[ORDER];
    double error = covariances[0];
    for (int order = 0; order < ORDER && error > 1e-12 * covariances[0]; order++) {
      double residue = covariances[order + 1];
      for (int i = 0; i < order; i++) {
        residue -= coefficients[i] * covariances[order - i];
      }
      double reflection = residue / error;
      double[] before = coefficients.clone();
      for (int i = 0; i < order; i++) {
        coefficients[i] -= reflection * before[order - 1 - i];
      }
      coefficients[order] = reflection;
      error *= 1 - reflection * reflection;
    }
    return coefficients;
  }
}
