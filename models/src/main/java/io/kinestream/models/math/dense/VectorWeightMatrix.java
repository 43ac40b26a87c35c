package io.kinestream.models.math.dense;

import io.kinestream.models.math.simd.VectorWidth;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** Keeps the sums of four rows and two vectors of outputs in registers through all the inputs. */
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
      multiplyStrip(strips[strip], in, out, strip * STRIP);
    }
  }

  private void multiplyStrip(float[] weights, float[][] in, float[][] out, int at) {
    float[] inA = in[0];
    float[] inB = in[1];
    float[] inC = in[2];
    float[] inD = in[3];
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
      lowA = lowA.add(value.mul(low));
      highA = highA.add(value.mul(high));
      value = FloatVector.broadcast(SPECIES, inB[input]);
      lowB = lowB.add(value.mul(low));
      highB = highB.add(value.mul(high));
      value = FloatVector.broadcast(SPECIES, inC[input]);
      lowC = lowC.add(value.mul(low));
      highC = highC.add(value.mul(high));
      value = FloatVector.broadcast(SPECIES, inD[input]);
      lowD = lowD.add(value.mul(low));
      highD = highD.add(value.mul(high));
    }
    lowA.intoArray(out[0], at);
    highA.intoArray(out[0], at + LANES);
    lowB.intoArray(out[1], at);
    highB.intoArray(out[1], at + LANES);
    lowC.intoArray(out[2], at);
    highC.intoArray(out[2], at + LANES);
    lowD.intoArray(out[3], at);
    highD.intoArray(out[3], at + LANES);
  }
}
