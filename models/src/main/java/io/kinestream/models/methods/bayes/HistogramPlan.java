package io.kinestream.models.methods.bayes;

import io.kinestream.models.InputException;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Stage;
import io.kinestream.models.spi.StateGraph;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The settings and the training of the scorer {@code histograms}. */
final class HistogramPlan implements StagePlan {
  private final int innerBins;
  private final double smoothing;
  private final double spanSeconds;

  HistogramPlan(Settings settings) {
    innerBins = settings.integer("bins", 24, 2, 256);
    smoothing = settings.number("smoothing", 0.05, 1e-6, 1);
    spanSeconds = settings.seconds("transition_span", "1s");
  }

  @Override
  public Weights fit(Training training) {
    List<Segment> windows = training.windows();
    int labels = training.schema().labels().size();
    Bins bins = Bins.fit(windows, training.stages().frontEnd().width(), innerBins);
    int cells = bins.width() * bins.count();
    List<double[]> counts =
        new ArrayList<>(Stream.generate(() -> new double[cells]).limit(labels).toList());
    Map<Succession, double[]> changes =
        new TreeMap<>(Comparator.comparingInt(Succession::from).thenComparingInt(Succession::to));
    training
        .segments()
        .forEach(
            samples -> {
              Segment segment = training.stages().frontEnd().windows(samples);
              segment
                  .runs()
                  .forEach(
                      run ->
                          count(
                              bins,
                              segment.frames(),
                              run.from(),
                              run.to(),
                              counts.get(run.label())));
              for (Succession.Example example :
                  Succession.examples(segment, reach(training.stages()))) {
                count(
                    bins,
                    segment.frames(),
                    example.first(),
                    example.end(),
                    changes.computeIfAbsent(example.succession(), key -> new double[cells]));
              }
            });
    counts.addAll(changes.values());
    double[] logs = new double[Math.multiplyExact(cells, counts.size())];
    for (int c = 0; c < counts.size(); c++) {
      for (int feature = 0; feature < bins.width(); feature++) {
        int first = feature * bins.count();
        double[] shares =
            smooth(Arrays.copyOfRange(counts.get(c), first, first + bins.count()), smoothing);
        for (int bin = 0; bin < shares.length; bin++) {
          logs[(first + bin) * counts.size() + c] = Math.log(shares[bin]);
        }
      }
    }
    Weights.Builder weights =
        Weights.builder()
            .put("log_shares", logs)
            .put("from", changes.keySet().stream().mapToInt(Succession::from).toArray())
            .put("to", changes.keySet().stream().mapToInt(Succession::to).toArray());
    bins.store(weights);
    StateGraph.count(
            IntStream.range(0, labels).toArray(),
            Collections.nCopies(labels, ""),
            windows.stream().map(Segment::labels).toList(),
            0.01)
        .store(weights);
    return weights.build();
  }

  @Override
  public Stage load(Stages earlier, Weights weights) {
    StateGraph counted = StateGraph.of(weights);
    int labels = earlier.schema().labels().size();
    int[] from = weights.ints("from");
    int[] to = weights.ints("to");
    if (counted.size() != labels
        || IntStream.concat(Arrays.stream(from), Arrays.stream(to))
            .anyMatch(label -> label < 0 || label >= labels)) {
      throw new InputException("Its histograms do not fit its labels.");
    }
    Bins bins = Bins.of(weights, earlier.frontEnd().width(), innerBins);
    return new Histograms(
        new StateGraph(
            counted.labels(),
            counted.units(),
            counted.initial(),
            counted.transitions(),
            new double[labels]),
        IntStream.range(0, from.length).mapToObj(i -> new Succession(from[i], to[i])).toList(),
        bins,
        weights.floats("log_shares", (long) bins.width() * bins.count() * (labels + from.length)),
        reach(earlier));
  }

  private int reach(Stages stages) {
    return (int) Math.max(1, Math.round(spanSeconds / 2 / stages.frontEnd().hopSeconds()));
  }

  private static void count(Bins bins, Frames frames, int from, int to, double[] counts) {
    for (int row = from; row < to; row++) {
      for (int feature = 0; feature < bins.width(); feature++) {
        counts[feature * bins.count() + bins.of(feature, frames.value(row, feature))]++;
      }
    }
  }

  /** Gives a quarter of each count to either neighbour, and mixes in a share of the uniform. */
  static double[] smooth(double[] counts, double uniform) {
    double total = Arrays.stream(counts).sum();
    int last = counts.length - 1;
    double[] shares = new double[counts.length];
    for (int bin = 0; bin <= last; bin++) {
      double spread =
          (counts[Math.max(0, bin - 1)] + 2 * counts[bin] + counts[Math.min(last, bin + 1)]) / 4;
      shares[bin] =
          total > 0
              ? (1 - uniform) * spread / total + uniform / counts.length
              : 1.0 / counts.length;
    }
    return shares;
  }
}
