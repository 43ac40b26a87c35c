package io.kinestream.models.methods.motionunits;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.math.hmm.FeatureSequence;
import io.kinestream.models.math.hmm.Moments;
import io.kinestream.models.spi.Weights;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * Fisher's linear discriminants: a projection in which the classes have unit variance within, and
 * whose first axes separate them most.
 *
 * <p>The intent method's LDA is another algorithm under the same name: a classifier, which solves
 * for each class's weights on principal components. This one only reduces dimensions, for
 * Gaussians.
 *
 * @param axes for each input feature, its weight in each output
 */
record Discriminants(float[][] axes) {
  /** Added to each variance within classes, as a share of their mean; features may be collinear. */
  private static final double SHRINKAGE = 0.01;

  private static final int MAX_SCATTER_ROWS = 30_000;

  /**
   * Fits at most {@code wanted} axes, and fewer than there are classes.
   *
   * @param classes for each sequence, the class of each row
   */
  static Discriminants fit(List<FeatureSequence> sequences, List<int[]> classes, int wanted) {
    int width = sequences.get(0).width();
    Map<Integer, Moments> byClass = new TreeMap<>();
    Moments all = new Moments(width);
    for (int i = 0; i < sequences.size(); i++) {
      FeatureSequence rows = sequences.get(i);
      all.addAll(rows.values(), rows.count());
      for (int row = 0; row < rows.count(); row++) {
        byClass
            .computeIfAbsent(classes.get(i)[row], key -> new Moments(width))
            .add(rows.values(), row * width, 1);
      }
    }
    CholeskyDecomposition within =
        new CholeskyDecomposition(
            within(sequences, classes, byClass, (int) (1 + all.weight() / MAX_SCATTER_ROWS)),
            1e-9,
            0);
    RealMatrix lower = within.getL();
    RealMatrix whitened = new Array2DRowRealMatrix(width, byClass.size());
    int column = 0;
    for (Moments moments : byClass.values()) {
      double weight = Math.sqrt(moments.weight() / all.weight());
      RealVector offset =
          new ArrayRealVector(
              IntStream.range(0, width)
                  .mapToDouble(d -> weight * (moments.mean(d) - all.mean(d)))
                  .toArray());
      MatrixUtils.solveLowerTriangularSystem(lower, offset);
      whitened.setColumnVector(column++, offset);
    }
    RealMatrix directions = new SingularValueDecomposition(whitened).getU();
    int kept = Math.max(1, Math.min(wanted, Math.min(width, byClass.size() - 1)));
    float[][] axes = new float[width][kept];
    for (int k = 0; k < kept; k++) {
      RealVector axis = directions.getColumnVector(k);
      MatrixUtils.solveUpperTriangularSystem(within.getLT(), axis);
      for (int d = 0; d < width; d++) {
        axes[d][k] = (float) axis.getEntry(d);
      }
    }
    return new Discriminants(axes);
  }

  private static RealMatrix within(
      List<FeatureSequence> sequences,
      List<int[]> classes,
      Map<Integer, Moments> byClass,
      int stride) {
    int width = sequences.get(0).width();
    double[][] scatter = new double[width][width];
    double[] offset = new double[width];
    long seen = 0;
    int used = 0;
    for (int i = 0; i < sequences.size(); i++) {
      FeatureSequence rows = sequences.get(i);
      for (int row = 0; row < rows.count(); row++) {
        if (seen++ % stride == 0) {
          Moments own = requireNonNull(byClass.get(classes.get(i)[row]));
          for (int d = 0; d < width; d++) {
            offset[d] = rows.values()[row * width + d] - own.mean(d);
          }
          for (int d = 0; d < width; d++) {
            addScaled(scatter[d], offset, offset[d], d + 1);
          }
          used++;
        }
      }
    }
    double trace = 0;
    for (int d = 0; d < width; d++) {
      for (int e = 0; e <= d; e++) {
        scatter[d][e] /= used;
        scatter[e][d] = scatter[d][e];
      }
      trace += scatter[d][d];
    }
    for (int d = 0; d < width; d++) {
      scatter[d][d] += SHRINKAGE * trace / width + 1e-6;
    }
    return new Array2DRowRealMatrix(scatter, false);
  }

  private static void addScaled(double[] sums, double[] values, double factor, int count) {
    for (int i = 0; i < count; i++) {
      sums[i] += factor * values[i];
    }
  }

  static Discriminants of(Weights weights, int inputs) {
    int outputs = weights.floats("lda").length / inputs;
    float[] flat = weights.floats("lda", (long) inputs * outputs);
    float[][] axes = new float[inputs][];
    Arrays.setAll(axes, d -> Arrays.copyOfRange(flat, d * outputs, (d + 1) * outputs));
    return new Discriminants(axes);
  }

  void store(Weights.Builder weights) {
    FloatBuffer flat = FloatBuffer.allocate(axes.length * outputs());
    Arrays.stream(axes).forEach(flat::put);
    weights.put("lda", flat.array());
  }

  int outputs() {
    return axes[0].length;
  }

  FeatureSequence project(FeatureSequence rows) {
    int outputs = outputs();
    float[] projected = new float[rows.count() * outputs];
    float[] sums = new float[outputs];
    for (int row = 0; row < rows.count(); row++) {
      Arrays.fill(sums, 0);
      for (int d = 0; d < axes.length; d++) {
        float value = rows.values()[row * axes.length + d];
        float[] weights = axes[d];
        for (int k = 0; k < outputs; k++) {
          sums[k] += value * weights[k];
        }
      }
      System.arraycopy(sums, 0, projected, row * outputs, outputs);
    }
    return new FeatureSequence(outputs, rows.count(), projected);
  }
}
