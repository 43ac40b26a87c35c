package io.kinestream.evaluation.chart;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class AxisTest {
  @Test
  void endsAreRoundAndHoldEveryFiniteValue() {
    assertThat(Axis.covering("", DoubleStream.of(0.912, Double.NaN, 0.987)).ticks())
        .extracting(Axis.Tick::text)
        .containsExactly("0.90", "0.92", "0.94", "0.96", "0.98", "1.00");
    assertThat(Axis.covering("", DoubleStream.of(-30, 420)).ticks())
        .extracting(Axis.Tick::text)
        .containsExactly("-100", "0", "100", "200", "300", "400", "500");
  }

  @Test
  void anAxisHasALengthEvenWithoutARange() {
    for (double[] values : new double[][] {{}, {0}, {1, 1}, {-5}, {Double.NaN}}) {
      Axis axis = Axis.covering("", Arrays.stream(values));
      assertThat(axis.high()).isGreaterThan(axis.low());
    }
  }
}
