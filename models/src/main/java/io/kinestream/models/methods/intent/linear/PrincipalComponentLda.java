package io.kinestream.models.methods.intent.linear;

import java.util.Arrays;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/**
 * Linear discriminant analysis with equal priors, on the leading principal components. It gives
 * each class a linear score, where the Motion Units' LDA gives a projection and no classifier. They
 * regularise differently too, so they share no code.
 *
 * @param variance the share of the variance that the components must explain
 */
public record PrincipalComponentLda(double variance) implements LinearMethod {
  /** Keeps the covariance invertible when a class has few rows. The features have unit variance. */
  private static final double RIDGE = 1e-6;

  @Override
  public double[][] fit(double[][] rows, int[] classes, int classCount) {
    int width = rows[0].length;
    double[][] means = means(rows, classes, classCount);
    int[] oneClass = new int[rows.length];
    double[][] centre = means(rows, oneClass, 1);
    RealMatrix components = components(scatter(rows, oneClass, centre));
    RealMatrix within =
        components
            .multiply(scatter(rows, classes, means))
            .multiply(components.transpose())
            .scalarMultiply(1.0 / Math.max(1, rows.length - classCount))
            .add(
                MatrixUtils.createRealIdentityMatrix(components.getRowDimension())
                    .scalarMultiply(RIDGE));
    DecompositionSolver solver = new LUDecomposition(within).getSolver();
    double[][] weights = new double[classCount][];
    for (int label = 0; label < classCount; label++) {
      RealVector mean =
          components.operate(new ArrayRealVector(MathArrays.ebeSubtract(means[label], centre[0])));
      RealVector direction = solver.solve(mean);
      double[] slopes = components.preMultiply(direction).toArray();
      weights[label] = Arrays.copyOf(slopes, width + 1);
      weights[label][width] =
          -direction.dotProduct(mean) / 2 - MathArrays.linearCombination(slopes, centre[0]);
    }
    return weights;
  }

  /** The leading eigenvectors, as rows. */
  private RealMatrix components(RealMatrix scatter) {
    SingularValueDecomposition parts = new SingularValueDecomposition(scatter);
    double[] variances = parts.getSingularValues();
    double wanted = variance * StatUtils.sum(variances);
    int kept = 1;
    for (double sum = variances[0]; kept < variances.length && sum < wanted; kept++) {
      sum += variances[kept];
    }
    return parts.getVT().getSubMatrix(0, kept - 1, 0, variances.length - 1);
  }

  private static double[][] means(double[][] rows, int[] classes, int classCount) {
    double[][] means = new double[classCount][rows[0].length];
    int[] counts = new int[classCount];
    for (int row = 0; row < rows.length; row++) {
      double[] mean = means[classes[row]];
      int count = ++counts[classes[row]];
      for (int i = 0; i < mean.length; i++) {
        mean[i] += (rows[row][i] - mean[i]) / count;
      }
    }
    return means;
  }

  /** The sum of the outer products of each row's difference from its class's mean. */
  private static RealMatrix scatter(double[][] rows, int[] classes, double[][] means) {
    int width = rows[0].length;
    double[][] sums = new double[width][width];
    for (int row = 0; row < rows.length; row++) {
      double[] difference = MathArrays.ebeSubtract(rows[row], means[classes[row]]);
      for (int i = 0; i < width; i++) {
        double factor = difference[i];
        double[] sum = sums[i];
        for (int j = 0; j < width; j++) {
          sum[j] += factor * difference[j];
        }
      }
    }
    return MatrixUtils.createRealMatrix(sums);
  }
}
