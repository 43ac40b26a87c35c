package io.kinestream.evaluation.chart;

import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A scale and the marks on it. */
public record Axis(String title, double low, double high, List<Tick> ticks) {
  private static final int STEPS = 5;

  /** A labelled place on an axis. */
  public record Tick(double value, String text) {}

  /** An axis with round ends that holds every finite value. */
  public static Axis covering(String title, DoubleStream values) {
    DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
    double low = range.getCount() == 0 ? 0 : range.getMin();
    double high = range.getCount() == 0 ? 1 : range.getMax();
    if (high - low < 1e-6 * Math.max(1, Math.abs(high))) {
      double room = high == 0 ? 1 : Math.abs(high) / 20;
      low = low >= 0 ? Math.max(0, low - room) : low - room;
      high += room;
    }
    BigDecimal step = step((high - low) / STEPS);
    long first = (long) Math.floor(low / step.doubleValue() + 1e-9);
    long last = (long) Math.ceil(high / step.doubleValue() - 1e-9);
    List<Tick> ticks =
        LongStream.rangeClosed(first, last)
            .mapToObj(i -> step.multiply(BigDecimal.valueOf(i)))
            .map(value -> new Tick(value.doubleValue(), value.toPlainString()))
            .toList();
    return new Axis(title, ticks.get(0).value, ticks.get(ticks.size() - 1).value, ticks);
  }

  /** An axis with a name at 0, 1, 2 and so on. */
  public static Axis named(String title, List<String> names) {
    return new Axis(
        title,
        -0.5,
        names.size() - 0.5,
        IntStream.range(0, names.size()).mapToObj(i -> new Tick(i, names.get(i))).toList());
  }

  /** The same axis without the marks between whole numbers. */
  public Axis whole() {
    return new Axis(
        title,
        low,
        high,
        ticks.stream()
            .filter(tick -> tick.value == Math.rint(tick.value))
            .map(tick -> new Tick(tick.value, Long.toString((long) tick.value)))
            .toList());
  }

  /** Where a value lies when the axis is drawn between two coordinates. */
  double place(double value, double from, double to) {
    return from + (value - low) / (high - low) * (to - from);
  }

  private static BigDecimal step(double least) {
    int exponent = (int) Math.floor(Math.log10(least));
    int factor =
        IntStream.of(1, 2, 5)
            .filter(round -> round * Math.pow(10, exponent) >= least * (1 - 1e-9))
            .findFirst()
            .orElse(10);
    return BigDecimal.valueOf(factor).scaleByPowerOfTen(exponent).stripTrailingZeros();
  }
}
