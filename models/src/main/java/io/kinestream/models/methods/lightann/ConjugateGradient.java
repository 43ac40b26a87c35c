package io.kinestream.models.methods.lightann;

import java.util.Arrays;
import org.apache.commons.math3.util.MathArrays;

/**
 * Polak-Ribiere conjugate gradient with a line search for the strong Wolfe conditions. Commons
 * Math's version searches each line by values alone, which takes many more passes over the data.
 */
final class ConjugateGradient {
  private static final double SUFFICIENT_DECREASE = 0.01;
  private static final double FLATTENING = 0.5;
  private static final int MAX_TRIALS = 20;

  /** A function to minimise. */
  interface Objective {
    /** Returns the value at a point and writes the gradient there. */
    double evaluate(double[] point, double[] gradient);
  }

  /** Hears the value and the point after each iteration. */
  interface Listener {
    void reached(int iteration, double value, double[] point);
  }

  /** A place on the line being searched, and the slope along the line there. */
  private record Trial(
      double step, double value, double slope, double[] point, double[] gradient) {}

  private final Objective objective;

  ConjugateGradient(Objective objective) {
    this.objective = objective;
  }

  /** The best point found. It stops early when not even the steepest direction leads down. */
  double[] minimise(double[] start, int iterations, Listener listener) {
    Trial here = at(start, new double[start.length], 0);
    double[] direction = MathArrays.scale(-1, here.gradient());
    boolean steepest = true;
    double expectedFall = 0;
    for (int iteration = 1; iteration <= iterations; iteration++) {
      double slope = dot(here.gradient(), direction);
      double step = expectedFall < 0 ? expectedFall / slope : 1 / (1 - slope);
      Trial origin = new Trial(0, here.value(), slope, here.point(), here.gradient());
      Trial next = slope < 0 ? search(origin, direction, step) : origin;
      boolean moved = next.step() > 0;
      if (!moved && steepest) {
        break;
      }
      double beta =
          moved
              ? Math.max(
                  0,
                  (dot(next.gradient(), next.gradient()) - dot(next.gradient(), here.gradient()))
                      / dot(here.gradient(), here.gradient()))
              : 0;
      for (int i = 0; i < direction.length; i++) {
        direction[i] = beta * direction[i] - next.gradient()[i];
      }
      steepest = beta == 0;
      expectedFall = next.step() * slope;
      here = next;
      listener.reached(iteration, here.value(), here.point());
    }
    return here.point();
  }

  /** Extends the step until it brackets a minimum, then narrows the bracket. */
  private Trial search(Trial origin, double[] direction, double firstStep) {
    Trial low = origin;
    Trial high = null;
    double step = firstStep;
    for (int trials = 0; trials < MAX_TRIALS; trials++) {
      Trial trial = at(origin.point(), direction, step);
      boolean falls =
          trial.value() <= origin.value() + SUFFICIENT_DECREASE * step * origin.slope()
              && trial.value() < low.value();
      if (!falls) {
        high = trial;
      } else if (Math.abs(trial.slope()) <= -FLATTENING * origin.slope()) {
        return trial;
      } else {
        if (trial.slope() * (trial.step() - low.step()) > 0) {
          high = low;
        }
        low = trial;
      }
      step = high == null ? 3 * step : between(low, high);
    }
    return low;
  }

  /**
   * The minimum of the parabola through both values and the lower one's slope, kept off the ends.
   */
  private static double between(Trial low, Trial high) {
    double width = high.step() - low.step();
    double fall = -low.slope() * width;
    double share = fall / (2 * (high.value() - low.value() + fall));
    return low.step() + width * (Double.isNaN(share) ? 0.5 : Math.max(0.1, Math.min(0.9, share)));
  }

  private Trial at(double[] origin, double[] direction, double step) {
    double[] point = new double[origin.length];
    Arrays.setAll(point, i -> origin[i] + step * direction[i]);
    double[] gradient = new double[origin.length];
    double value = objective.evaluate(point, gradient);
    return new Trial(step, value, dot(gradient, direction), point, gradient);
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
