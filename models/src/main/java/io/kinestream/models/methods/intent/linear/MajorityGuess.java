package io.kinestream.models.methods.intent.linear;

/** Always expects the most frequent next activity (equations 3 and 4). */
public final class MajorityGuess implements LinearMethod {
  @Override
  public double[][] fit(double[][] rows, int[] classes, int classCount) {
    double[][] weights = new double[classCount][1];
    for (int label : classes) {
      weights[label][0]++;
    }
    for (double[] bias : weights) {
      bias[0] = Math.log(bias[0] / classes.length);
    }
    return weights;
  }

  @Override
  public boolean usesFeatures() {
    return false;
  }
}
