package io.kinestream.models.runtime.guard;

import io.kinestream.models.InputException;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.signal.Sensor;
import io.kinestream.models.signal.Units;
import io.kinestream.models.spi.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How the channels behaved in training.
 *
 * @param longestRun the most equal samples in a row
 * @param longestExtremeRun the same, for values more than two deviations from the mean
 * @param quietest for each group of channels, the least power of a block
 * @param loudest for each group of channels, the greatest power of a block
 */
record ChannelRanges(
    float[] mean,
    float[] deviation,
    float[] low,
    float[] high,
    float[] longestRun,
    float[] longestExtremeRun,
    float[] quietest,
    float[] loudest) {
  static final double BLOCK_SECONDS = 0.5;

  /** As a share of the typical norm. It makes 1.5 g extreme, and gravity along an axis not. */
  private static final double POOLED_DEVIATION = 0.7;

  /** Larger values are faults even in training data. */
  private static final float MAX_VALUE = 1e12f;

  /** The columns of each three-axis sensor, and then each other column alone. */
  static int[][] groups(Schema schema) {
    List<int[]> groups = new ArrayList<>();
    BitSet grouped = new BitSet();
    for (Sensor sensor : Sensor.triads(schema.channels())) {
      groups.add(sensor.columns());
      Arrays.stream(sensor.columns()).forEach(grouped::set);
    }
    IntStream.range(0, schema.width())
        .filter(column -> !grouped.get(column))
        .forEach(column -> groups.add(new int[] {column}));
    return groups.toArray(int[][]::new);
  }

  static ChannelRanges of(Schema schema, Weights weights) {
    int width = schema.width();
    int groups = groups(schema).length;
    return new ChannelRanges(
        weights.floats("mean", width),
        weights.floats("deviation", width),
        weights.floats("low", width),
        weights.floats("high", width),
        weights.floats("longest_run", width),
        weights.floats("longest_extreme_run", width),
        weights.floats("quietest", groups),
        weights.floats("loudest", groups));
  }

  Weights.Builder toWeights() {
    return Weights.builder()
        .put("mean", mean)
        .put("deviation", deviation)
        .put("low", low)
        .put("high", high)
        .put("longest_run", longestRun)
        .put("longest_extreme_run", longestExtremeRun)
        .put("quietest", quietest)
        .put("loudest", loudest);
  }

  private static ChannelRanges zeros(int width, int groups) {
    return new ChannelRanges(
        new float[width],
        new float[width],
        new float[width],
        new float[width],
        new float[width],
        new float[width],
        new float[groups],
        new float[groups]);
  }

  /**
   * The full scale of wearables, 16 g and 2,000 degrees a second. Other channels have no limits.
   */
  static ChannelRanges unlearnt(Schema schema) {
    int[][] groups = groups(schema);
    ChannelRanges ranges = zeros(schema.width(), groups.length);
    for (int column = 0; column < schema.width(); column++) {
      String unit = schema.specs().get(column).unit();
      double reach =
          Stream.of(16 * Units.factor("g", unit), 2000 * Units.factor("deg/s", unit))
              .filter(Double::isFinite)
              .findFirst()
              .orElse((double) MAX_VALUE);
      ranges.high[column] = (float) reach;
      ranges.low[column] = (float) -reach;
      ranges.deviation[column] = (float) (reach / 20);
      ranges.longestRun[column] = reach == MAX_VALUE ? MAX_VALUE : schema.samplesIn(2);
    }
    for (int group = 0; group < groups.length; group++) {
      ranges.loudest[group] = (float) Math.pow(ranges.high[groups[group][0]] / 3, 2);
    }
    return ranges;
  }

  static ChannelRanges fit(Schema schema, List<Segment> segments) {
    int width = schema.width();
    int[][] groups = groups(schema);
    ChannelRanges ranges = zeros(width, groups.length);
    List<Frames> all = segments.stream().map(Segment::frames).toList();
    for (int column = 0; column < width; column++) {
      ranges.fitSpread(all, column, schema.channels().get(column));
      ranges.fitRuns(all, column);
    }
    for (int group = 0; group < groups.length; group++) {
      ranges.fitPower(all, group, groups[group], schema.samplesIn(BLOCK_SECONDS));
    }
    return ranges;
  }

  /** The same, for a model whose three-axis sensors may be turned any way and have either sign. */
  static ChannelRanges fitAnyOrientation(Schema schema, List<Segment> segments) {
    ChannelRanges ranges = fit(schema, segments);
    List<Frames> all = segments.stream().map(Segment::frames).toList();
    for (Sensor sensor : Sensor.triads(schema.channels())) {
      ranges.pool(all, sensor.columns());
    }
    return ranges;
  }

  /** Gives a sensor's axes one range about zero, in which any axis can carry the whole norm. */
  private void pool(List<Frames> all, int[] columns) {
    double reach = 0;
    double power = 0;
    for (int column : columns) {
      reach += Math.pow(Math.max(-low[column], high[column]), 2);
      power += Math.pow(mean[column], 2) + Math.pow(deviation[column], 2);
    }
    for (int column : columns) {
      high[column] = (float) Math.sqrt(reach);
      low[column] = -high[column];
      mean[column] = 0;
      deviation[column] = (float) (POOLED_DEVIATION * Math.sqrt(power));
      longestRun[column] = 0;
      longestExtremeRun[column] = 0;
      fitRuns(all, column);
    }
    for (float[] runs : List.of(longestRun, longestExtremeRun)) {
      float longest = Math.max(runs[columns[0]], Math.max(runs[columns[1]], runs[columns[2]]));
      Arrays.stream(columns).forEach(column -> runs[column] = longest);
    }
  }

  private void fitSpread(List<Frames> all, int column, String name) {
    long count = 0;
    double sum = 0;
    double squares = 0;
    float least = Float.MAX_VALUE;
    float most = -Float.MAX_VALUE;
    for (Frames samples : all) {
      for (int row = 0; row < samples.count(); row++) {
        float value = samples.value(row, column);
        if (Math.abs(value) <= MAX_VALUE) {
          count++;
          sum += value;
          squares += (double) value * value;
          least = value < least ? value : least;
          most = value > most ? value : most;
        }
      }
    }
    if (count == 0) {
      throw new InputException("The channel " + name + " has no values in the training data.");
    }
    mean[column] = (float) (sum / count);
    deviation[column] = (float) Math.sqrt(Math.max(0, squares / count - Math.pow(sum / count, 2)));
    low[column] = least;
    high[column] = most;
  }

  private void fitRuns(List<Frames> all, int column) {
    for (Frames samples : all) {
      int run = 0;
      for (int row = 1; row < samples.count(); row++) {
        float value = samples.value(row, column);
        run = value == samples.value(row - 1, column) ? run + 1 : 0;
        if (run > 0) {
          float[] longest = isExtreme(column, value) ? longestExtremeRun : longestRun;
          longest[column] = Math.max(longest[column], run);
        }
      }
    }
  }

  private void fitPower(List<Frames> all, int group, int[] columns, int block) {
    DoubleSummaryStatistics powers = new DoubleSummaryStatistics();
    for (Frames samples : all) {
      for (int from = 0; from + block <= samples.count(); from += block) {
        double power = 0;
        for (int row = from; row < from + block; row++) {
          for (int column : columns) {
            power += (double) samples.value(row, column) * samples.value(row, column);
          }
        }
        if (power <= (double) MAX_VALUE * MAX_VALUE) {
          powers.accept(power / block);
        }
      }
    }
    quietest[group] = powers.getCount() == 0 ? 0 : (float) powers.getMin();
    loudest[group] = powers.getCount() == 0 ? MAX_VALUE * MAX_VALUE : (float) powers.getMax();
  }

  /** The unit that the size of a sensor's values leaves no doubt of, or an empty string. */
  String evidentUnit(Sensor sensor) {
    double power = 0;
    double reach = 0;
    for (int column : sensor.columns()) {
      power += Math.pow(mean[column], 2) + Math.pow(deviation[column], 2);
      reach = Math.max(reach, Math.max(-low[column], high[column]));
    }
    double norm = Math.sqrt(power);
    return switch (sensor.kind()) {
      case ACCELEROMETER ->
          Stream.of("g", "m/s^2", "mg")
              .filter(
                  unit ->
                      norm * Units.factor(unit, "g") > 0.9 && norm * Units.factor(unit, "g") < 1.8)
              .findFirst()
              .orElse("");
      case GYROSCOPE ->
          reach > 1 && reach < 36 ? "rad/s" : reach > 70 && reach < 2500 ? "deg/s" : "";
      default -> "";
    };
  }

  boolean isExtreme(int column, float value) {
    return Math.abs(value - mean[column]) > 2 * deviation[column];
  }
}
