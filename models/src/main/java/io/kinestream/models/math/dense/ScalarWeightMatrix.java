package io.kinestream.models.math.dense;

import io.kinestream.models.math.simd.Simd;
import java.util.Arrays;

/** Multiplies in loops that the JIT compiler can vectorise by itself. */
final class ScalarWeightMatrix implements WeightMatrix {
  private static final boolean FUSED = Simd.hasFma();

  private final float[][] byInput;
  private final float[] biases;

  ScalarWeightMatrix(float[] parameters, int from, int inputs, int outputs) {
    byInput = new float[inputs][outputs];
    for (int input = 0; input < inputs; input++) {
      for (int output = 0; output < outputs; output++) {
        byInput[input][output] = parameters[from + output * inputs + input];
      }
    }
    biases = Arrays.copyOfRange(parameters, from + inputs * outputs, from + (inputs + 1) * outputs);
  }

  @Override
  public void multiply(float[][] in, float[][] out, int rows) {
    for (int row = 0; row < rows; row++) {
      System.arraycopy(biases, 0, out[row], 0, biases.length);
      int input = 0;
      for (; input + 4 <= byInput.length; input += 4) {
        addFour(in[row], input, out[row]);
      }
      for (; input < byInput.length; input++) {
        for (int i = 0; i < biases.length; i++) {
          out[row][i] = add(out[row][i], in[row][input], byInput[input][i]);
        }
      }
    }
  }

  private void addFour(float[] in, int input, float[] sums) {
    float a = in[input];
    float b = in[input + 1];
    float c = in[input + 2];
    float d = in[input + 3];
    float[] ofA = byInput[input];
    float[] ofB = byInput[input + 1];
    float[] ofC = byInput[input + 2];
    float[] ofD = byInput[input + 3];
    for (int i = 0; i < ofA.length; i++) {
      sums[i] = add(add(add(add(sums[i], a, ofA[i]), b, ofB[i]), c, ofC[i]), d, ofD[i]);
    }
  }

  private static float add(float sum, float input, float weight) {
    return FUSED ? Math.fma(input, weight, sum) : sum + input * weight;
  }
}
