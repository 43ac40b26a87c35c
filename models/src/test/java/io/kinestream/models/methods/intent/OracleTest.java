package io.kinestream.models.methods.intent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kinestream.models.methods.Oracles;
import io.kinestream.models.methods.intent.features.HeuristicFeatures;
import io.kinestream.models.methods.intent.features.MelSpectrogram;
import io.kinestream.models.methods.intent.features.StepEncoder;
import io.kinestream.models.methods.intent.linear.LinearMethod;
import io.kinestream.models.methods.intent.linear.PrincipalComponentLda;
import io.kinestream.models.methods.intent.linear.SupportVectors;
import io.kinestream.models.signal.Channel;
import java.util.Arrays;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OracleTest {
  private static float[] encode(StepEncoder encoder, Channel.Kind kind, String signal) {
    float[] features = new float[encoder.width(kind)];
    encoder.encode(kind, Oracles.numbers(signal), features, 0);
    return features;
  }

  @ParameterizedTest
  @CsvSource({"fast,500,20,10,1000", "slow,30,12,6,59"})
  void spectrogramAgreesWithSciPy(String signal, int length, int frame, int bands, double rateHz) {
    assertThat(encode(new MelSpectrogram(length, frame, bands, rateHz), Channel.Kind.OTHER, signal))
        .containsExactly(Oracles.floats(signal + "_mel"), within(1e-3f));
  }

  @Test
  void heuristicFeaturesAgreeWithSciPy() {
    assertThat(encode(new HeuristicFeatures(), Channel.Kind.GYROSCOPE, "slow"))
        .containsExactly(Oracles.floats("slow_movement"), within(1e-4f));
    assertThat(encode(new HeuristicFeatures(), Channel.Kind.EMG, "fast"))
        .containsExactly(Oracles.floats("fast_muscle"), within(1e-4f));
  }

  @Test
  void discriminantAgreesWithScikitLearn() {
    double[] probabilities =
        Arrays.stream(scores(new PrincipalComponentLda(0.95)))
            .flatMapToDouble(
                row ->
                    Arrays.stream(
                        MathArrays.normalizeArray(Arrays.stream(row).map(Math::exp).toArray(), 1)))
            .toArray();
    assertThat(probabilities).containsExactly(Oracles.numbers("lda_probabilities"), within(1e-4));
  }

  @Test
  void supportVectorsAgreeWithScikitLearn() {
    assertThat(
            Arrays.stream(scores(new SupportVectors(10))).flatMapToDouble(Arrays::stream).toArray())
        .containsExactly(Oracles.numbers("svm_margins"), within(0.1));
  }

  private static double[][] scores(LinearMethod method) {
    int[] classes =
        Arrays.stream(Oracles.numbers("classes")).mapToInt(label -> (int) label).toArray();
    double[] values = Oracles.numbers("rows");
    int width = values.length / classes.length;
    double[][] rows = new double[classes.length][];
    Arrays.setAll(rows, row -> Arrays.copyOfRange(values, row * width, (row + 1) * width));
    double[][] weights = method.fit(rows, classes, 3);
    return Arrays.stream(rows)
        .map(
            row ->
                Arrays.stream(weights)
                    .mapToDouble(
                        line ->
                            MathArrays.linearCombination(Arrays.copyOf(line, width), row)
                                + line[width])
                    .toArray())
        .toArray(double[][]::new);
  }
}
