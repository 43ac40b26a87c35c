package io.kinestream.models.methods.intent.linear;

import de.bwaldvogel.liblinear.Feature;
import de.bwaldvogel.liblinear.FeatureNode;
import de.bwaldvogel.liblinear.Linear;
import de.bwaldvogel.liblinear.Model;
import de.bwaldvogel.liblinear.Parameter;
import de.bwaldvogel.liblinear.Problem;
import de.bwaldvogel.liblinear.SolverType;
import java.util.Arrays;

/**
 * Linear support vector machines, each class against the rest, with the squared hinge loss.
 *
 * @param cost the weight of errors against that of the margin
 */
public record SupportVectors(double cost) implements LinearMethod {
  private static final double TOLERANCE = 0.001;

  @Override
  public double[][] fit(double[][] rows, int[] classes, int classCount) {
    int width = rows[0].length;
    Problem problem = new Problem();
    problem.l = rows.length;
    problem.n = width + 1;
    problem.bias = 1;
    problem.y = Arrays.stream(classes).asDoubleStream().toArray();
    problem.x = new Feature[rows.length][width + 1];
    for (int row = 0; row < rows.length; row++) {
      for (int i = 0; i <= width; i++) {
        problem.x[row][i] = new FeatureNode(i + 1, i < width ? rows[row][i] : 1);
      }
    }
    Linear.disableDebugOutput();
    Model model = Linear.train(problem, new Parameter(SolverType.L2R_L2LOSS_SVC, cost, TOLERANCE));
    double[][] weights = new double[classCount][width + 1];
    for (int index = 0; index < classCount; index++) {
      double[] machine = weights[model.getLabels()[index]];
      for (int i = 0; i < width; i++) {
        machine[i] = model.getDecfunCoef(i + 1, index);
      }
      machine[width] = model.getDecfunBias(index);
    }
    return weights;
  }
}
