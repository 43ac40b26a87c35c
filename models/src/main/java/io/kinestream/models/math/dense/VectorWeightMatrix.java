package io.kinestream.models.math.dense;

import io.kinestream.models.math.simd.VectorWidth;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Keeps the sums of four rows and two vectors of outputs in registers through all the inputs. With
 * separate products they would not fit in sixteen registers.
 */
final class VectorWeightMatrix implements WeightMatrix {
  private static final VectorSpecies<Float> SPECIES = VectorWidth.FLOATS;
  private static final int LANES = SPECIES.length();
  private static final int STRIP = 2 * LANES;

  /** For each strip of outputs, its weights input by input, and then its biases. */
  private final float[][] strips;

  private final int inputs;

  VectorWeightMatrix(float[] parameters, int from, int inputs, int outputs) {
    this.inputs = inputs;
    strips = new float[(outputs + STRIP - 1) / STRIP][(inputs + 1) * STRIP];
    for (int output = 0; output < outputs; output++) {
      float[] strip = strips[output / STRIP];
      for (int input = 0; input < inputs; input++) {
        strip[input * STRIP + output % STRIP] = parameters[from + output * inputs + input];
      }
      strip[inputs * STRIP + output % STRIP] = parameters[from + inputs * outputs + output];
    }
  }

  @Override
  public void multiply(float[][] in, float[][] out, int rows) {
    for (int strip = 0; strip < strips.length; strip++) {
      for (int row = 0; row < rows; row += ROW_GROUP) {
        multiplyInLanes(strips[strip], in, out, row, strip * STRIP);
      }
    }
  }

  private void multiplyInLanes(float[] weights, float[][] in, float[][] out, int row, int at) {
    float[] inA = in[row];
    float[] inB = in[row + 1];
    float[] inC = in[row + 2];
    float[] inD = in[row + 3];
    FloatVector lowA = FloatVector.fromArray(SPECIES, weights, inputs * STRIP);
    FloatVector highA = FloatVector.fromArray(SPECIES, weights, inputs * STRIP + LANES);
    FloatVector lowB = lowA;
    FloatVector highB = highA;
    FloatVector lowC = lowA;
    FloatVector highC = highA;
    FloatVector lowD = lowA;
    FloatVector highD = highA;
    for (int input = 0; input < inputs; input++) {
      FloatVector low = FloatVector.fromArray(SPECIES, weights, input * STRIP);
      FloatVector high = FloatVector.fromArray(SPECIES, weights, input * STRIP + LANES);
      FloatVector value = FloatVector.broadcast(SPECIES, inA[input]);
      lowA = value.fma(low, lowA);
      highA = value.fma(high, highA);
      value = FloatVector.broadcast(SPECIES, inB[input]);
      lowB = value.fma(low, lowB);
      highB = value.fma(high, highB);
      value = FloatVector.broadcast(SPECIES, inC[input]);
      lowC = value.fma(low, lowC);
      highC = value.fma(high, highC);
      value = FloatVector.broadcast(SPECIES, inD[input]);
      lowD = value.fma(low, lowD);
      highD = value.fma(high, highD);
    }
    lowA.intoArray(out[row], at);
    highA.intoArray(out[row], at + LANES);
    lowB.intoArray(out[row + 1], at);
    highB.intoArray(out[row + 1], at + LANES);
    lowC.intoArray(out[row + 2], at);
    highC.intoArray(out[row + 2], at + LANES);
    lowD.intoArray(out[row + 3], at);
    highD.intoArray(out[row + 3], at + LANES);
  }
}
