package io.kinestream.models.methods.motionunits;

import io.kinestream.models.math.hmm.Moments;
import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.plan.Training;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * The first guess at each window's state, made with no phase labels: a bout, or each stride of a
 * gait, is cut into equal parts. Identical states could never move apart in a cycle that may start
 * anywhere, so strides are counted from the peaks of one channel.
 */
final class FlatStart {
  private static final double TYPICAL_STRIDE_SECONDS = 1.1;
  private static final double PEAK_REACH_STRIDES = 0.5;
  private static final List<String> PREFERRED_PLACES = List.of("thigh", "foot", "shank");

  private final int channel;
  private final double sign;
  private final boolean onFoot;
  private final double strideRows;

  /** Chooses the channel: a right leg's gyroscope if there is one, on the axis that turns most. */
  FlatStart(Training training, List<ActivityChain> chains) {
    List<Channel> channels = training.schema().channels().stream().map(Channel::of).toList();
    Moments moments = new Moments(channels.size());
    forGaitSamples(
        training,
        chains,
        (samples, row) -> moments.add(samples.values(), row * samples.width(), 1));
    channel =
        IntStream.range(0, channels.size())
            .boxed()
            .max(
                Comparator.<Integer>comparingInt(
                        c -> moments.variance(c) > 0 ? rank(channels.get(c)) : -1)
                    .thenComparingDouble(moments::variance))
            .orElseThrow();
    DoubleAdder skew = new DoubleAdder();
    forGaitSamples(
        training,
        chains,
        (samples, row) ->
            skew.add(Math.pow(samples.value(row, channel) - moments.mean(channel), 3)));
    sign = skew.sum() < 0 ? -1 : 1;
    onFoot = channels.get(channel).place().equals("foot");
    strideRows = Math.max(2, TYPICAL_STRIDE_SECONDS / training.stages().frontEnd().hopSeconds());
  }

  private static int rank(Channel channel) {
    if (channel.kind() != Channel.Kind.GYROSCOPE) {
      return 0;
    }
    return 3
        + 2 * PREFERRED_PLACES.indexOf(channel.place())
        + (channel.side() == Channel.Side.RIGHT ? 1 : 0);
  }

  private static void forGaitSamples(
      Training training, List<ActivityChain> chains, ObjIntConsumer<Frames> action) {
    for (Segment segment : training.segments()) {
      for (Segment.Run run : segment.runs()) {
        if (isGait(chains.get(run.label()))) {
          IntStream.range(run.from(), run.to())
              .forEach(row -> action.accept(segment.frames(), row));
        }
      }
    }
  }

  private static boolean isGait(ActivityChain chain) {
    return chain.cyclic() || (chain.size() > 2 && Topology.isRandom(chain.units().get(0)));
  }

  /** The chosen channel's mean over each hop, turned so that its larger peaks point up. */
  double[] reference(Frames samples, Frames windows) {
    double[] reference = new double[windows.count()];
    int row = 0;
    for (int i = 0; i < reference.length; i++) {
      int first = row;
      for (;
          row < samples.count() && samples.timesMicros()[row] <= windows.timesMicros()[i];
          row++) {
        reference[i] += sign * samples.value(row, channel);
      }
      reference[i] /= Math.max(1, row - first);
    }
    return reference;
  }

  /** The state of each window of a bout. */
  int[] path(ActivityChain chain, double[] reference, Segment.Run bout) {
    int[] path = new int[bout.length()];
    if (!isGait(chain)) {
      Arrays.setAll(path, row -> (int) ((long) row * chain.size() / path.length));
      return path;
    }
    List<String> cycle =
        chain.cyclic() ? chain.units() : chain.units().subList(1, chain.size() - 1);
    int size = cycle.size();
    // A foot turns fastest as it leaves the ground, and a shank in the middle of its swing.
    int firstSwing =
        IntStream.range(0, size)
            .filter(s -> MotionUnit.isSwing(cycle.get(s)))
            .findFirst()
            .orElse(0);
    int atPeak = onFoot ? firstSwing : size - 1;
    double[] strides = strides(reference, bout);
    Arrays.setAll(path, row -> (int) Math.floor(strides[row] * size + atPeak + 1e-9));
    int middle = size * Math.floorDiv(path[path.length / 2], size);
    Arrays.setAll(
        path,
        row ->
            chain.cyclic()
                ? Math.floorMod(path[row], size)
                : Math.max(0, Math.min(size + 1, path[row] - middle + 1)));
    return path;
  }

  /** For each window of a bout, the strides since the bout's first peak. */
  private double[] strides(double[] reference, Segment.Run bout) {
    int[] found =
        IntStream.range(bout.from(), bout.to()).filter(row -> isPeak(reference, row)).toArray();
    int[] peaks = found.length > 0 ? found : new int[] {bout.from()};
    int[] gaps =
        IntStream.range(1, peaks.length).map(i -> peaks[i] - peaks[i - 1]).sorted().toArray();
    double period =
        gaps.length > 0 ? Math.min(gaps[gaps.length / 2], 1.5 * strideRows) : strideRows;
    double[] strides = new double[bout.length()];
    int peak = 0;
    double whole = 0;
    for (int row = bout.from(); row < bout.to(); row++) {
      if (peak + 1 < peaks.length && row == peaks[peak + 1]) {
        whole += stridesIn(peaks[peak + 1] - peaks[peak], period);
        peak++;
      }
      double length = period;
      if (peak + 1 < peaks.length && row >= peaks[peak]) {
        int gap = peaks[peak + 1] - peaks[peak];
        length = gap / stridesIn(gap, period);
      }
      strides[row - bout.from()] = whole + (row - peaks[peak]) / length;
    }
    return strides;
  }

  private static double stridesIn(int rows, double period) {
    return Math.max(1, Math.rint(rows / period));
  }

  private boolean isPeak(double[] reference, int row) {
    if (row == 0 || row == reference.length - 1) {
      return false;
    }
    for (int step = 1; step <= PEAK_REACH_STRIDES * strideRows; step++) {
      if ((row - step >= 0 && reference[row - step] >= reference[row])
          || (row + step < reference.length && reference[row + step] > reference[row])) {
        return false;
      }
    }
    return true;
  }
}
