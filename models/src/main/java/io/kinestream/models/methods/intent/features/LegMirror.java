package io.kinestream.models.methods.intent.features;

import io.kinestream.models.methods.intent.gait.Horizon;
import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.Frames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Swaps the left leg's channels with the right's, which gives the recording of a wearer who leads
 * with the other foot. Names pair the channels, but do not say which axes point the other way on
 * the other leg, so the signs are those under which the two legs' steps look most alike.
 */
public final class LegMirror {
  private static final Pattern SIDE_WORD = Pattern.compile("(?<![^_])(?:left|right|l|r)(?![^_])");
  private static final Pattern SIDE_LETTER = Pattern.compile("(?<![^_])[lr](?=[fst](?![^_]))");

  /** The signs are judged on about this many samples. */
  private static final int JUDGED_ROWS = 20_000;

  private final int[] rights;
  private final int[] lefts;
  private final float[] signs;

  /** For each pair, the right channel's mean less the signed left one's. */
  private final float[] offsets;

  private LegMirror(List<String> channels, int[] rights, int[] lefts, List<float[]> rows) {
    this.rights = rights;
    this.lefts = lefts;
    double[][] right = columns(rows, rights);
    double[][] left = columns(rows, lefts);
    signs = signs(right, left, pair -> Channel.of(channels.get(rights[pair])).kind());
    offsets = new float[signs.length];
    for (int pair = 0; pair < signs.length; pair++) {
      offsets[pair] =
          (float) (StatUtils.mean(right[pair]) - signs[pair] * StatUtils.mean(left[pair]));
    }
  }

  /** The mirror, unless no channel has a side or some channel has no partner on the other side. */
  public static Optional<LegMirror> of(List<String> channels, LabelledSteps steps) {
    Map<String, Integer> rights = bySide(channels, Channel.Side.RIGHT);
    Map<String, Integer> lefts = bySide(channels, Channel.Side.LEFT);
    if (rights.isEmpty() || !rights.keySet().equals(lefts.keySet()) || steps.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        new LegMirror(
            channels,
            rights.values().stream().mapToInt(column -> column).toArray(),
            lefts.values().stream().mapToInt(column -> column).toArray(),
            gaitRows(steps)));
  }

  /** Mirrors samples in place. */
  public void apply(Frames samples) {
    float[] values = samples.values();
    for (int at = 0; at < samples.count() * samples.width(); at += samples.width()) {
      for (int pair = 0; pair < signs.length; pair++) {
        float right = values[at + rights[pair]];
        values[at + rights[pair]] = signs[pair] * values[at + lefts[pair]] + offsets[pair];
        values[at + lefts[pair]] = signs[pair] * (right - offsets[pair]);
      }
    }
  }

  /** One side's columns, by their names without the side. */
  private static Map<String, Integer> bySide(List<String> channels, Channel.Side side) {
    Map<String, Integer> columns = new TreeMap<>();
    for (int column = 0; column < channels.size(); column++) {
      Channel channel = Channel.of(channels.get(column));
      if (channel.side() == side) {
        String name = SIDE_WORD.matcher(channel.sensor()).replaceAll("");
        columns.put(
            channel.axis().isEmpty()
                ? name
                : SIDE_LETTER.matcher(name).replaceAll("") + " " + channel.axis(),
            column);
      }
    }
    return columns;
  }

  /** Samples spread evenly over the time between steps. */
  private static List<float[]> gaitRows(LabelledSteps steps) {
    long total = steps.segments().stream().mapToLong(LabelledSteps.Excerpt::to).sum();
    int stride = (int) (total / JUDGED_ROWS) + 1;
    List<float[]> rows = new ArrayList<>();
    for (LabelledSteps.Excerpt whole : steps.segments()) {
      Frames samples = whole.segment().frames();
      int row = 0;
      for (LabelledSteps.Step step : whole.steps()) {
        int report = step.detection().row();
        for (; row <= report; row += stride) {
          if (samples.timesMicros()[report] - samples.timesMicros()[row] < Horizon.FRESH_MICROS) {
            rows.add(
                Arrays.copyOfRange(
                    samples.values(), row * samples.width(), (row + 1) * samples.width()));
          }
        }
      }
    }
    return rows;
  }

  private static double[][] columns(List<float[]> rows, int[] columns) {
    return Arrays.stream(columns)
        .mapToObj(column -> rows.stream().mapToDouble(row -> row[column]).toArray())
        .toArray(double[][]::new);
  }

  /**
   * Settles the clearest pair first. The evidence for a pair is how its two channels agree in their
   * skew, and in their correlations with the pairs already settled.
   */
  private static float[] signs(double[][] right, double[][] left, IntFunction<Channel.Kind> kinds) {
    double[][] r = Arrays.stream(right).map(LegMirror::standardised).toArray(double[][]::new);
    double[][] l = Arrays.stream(left).map(LegMirror::standardised).toArray(double[][]::new);
    double[] evidence = new double[r.length];
    Arrays.setAll(evidence, pair -> skew(r[pair]) * skew(l[pair]));
    float[] signs = new float[r.length];
    for (int settled = 0; settled < signs.length; settled++) {
      int best =
          IntStream.range(0, signs.length)
              .filter(pair -> signs[pair] == 0)
              .boxed()
              .max(Comparator.comparingDouble(pair -> Math.abs(evidence[pair])))
              .orElseThrow();
      signs[best] = evidence[best] < 0 && kinds.apply(best) != Channel.Kind.EMG ? -1 : 1;
      for (int pair = 0; pair < signs.length; pair++) {
        evidence[pair] +=
            signs[best] * meanProduct(r[pair], r[best]) * meanProduct(l[pair], l[best]);
      }
    }
    return signs;
  }

  private static double[] standardised(double[] values) {
    double mean = StatUtils.mean(values);
    double deviation = Math.sqrt(StatUtils.populationVariance(values, mean));
    return Arrays.stream(values)
        .map(value -> deviation > 0 ? (value - mean) / deviation : 0)
        .toArray();
  }

  /** Bounded, so that a few knocks on one sensor cannot outweigh the correlations. */
  private static double skew(double[] standardised) {
    return Math.tanh(
            Arrays.stream(standardised).map(value -> value * value * value).average().orElse(0))
        / 2;
  }

  private static double meanProduct(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).average().orElse(0);
  }
}
