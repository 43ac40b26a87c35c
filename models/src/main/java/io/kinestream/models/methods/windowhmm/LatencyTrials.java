package io.kinestream.models.methods.windowhmm;

import io.kinestream.models.InputException;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.plan.Stages;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The paper's experiment on latency (Figures 6 and 7): how long after a bout's start enough windows
 * in a row are right. Each bout is cut out by its label, so this is not a live figure.
 */
public final class LatencyTrials {
  private final WindowDecoder decoder;
  private final double hopMillis;
  private final List<String> labels;
  private final List<Bout> bouts = new ArrayList<>();

  /** The scores of one frame of zeros. */
  private final Frames zeros;

  /** For each label, the other labels that come directly before it somewhere in the data. */
  private final Map<Integer, Set<Integer>> predecessors = new HashMap<>();

  /**
   * The latency of one activity's bouts.
   *
   * @param reached how many of them ever had enough right windows in a row
   * @param meanMillis over those, the time from the bout's start to the last of the windows; NaN
   *     for none
   */
  public record Latency(int bouts, int reached, double meanMillis) {
    /** The bouts of several activities together. */
    public static Latency pooled(List<Latency> parts) {
      int reached = parts.stream().mapToInt(Latency::reached).sum();
      double sum =
          parts.stream()
              .filter(part -> part.reached > 0)
              .mapToDouble(part -> part.reached * part.meanMillis)
              .sum();
      return new Latency(parts.stream().mapToInt(Latency::bouts).sum(), reached, sum / reached);
    }

    private static Latency of(List<Double> millis) {
      DoubleSummaryStatistics found =
          millis.stream()
              .mapToDouble(Double::doubleValue)
              .filter(Double::isFinite)
              .summaryStatistics();
      return new Latency(millis.size(), (int) found.getCount(), found.getSum() / found.getCount());
    }
  }

  /** An activity's latency after frames of zeros, and after the end of another bout. */
  public record Row(String activity, Latency padded, Latency concatenated) {}

  private record Bout(String subject, Frames scores, Segment.Run run) {}

  /**
   * Scores labelled samples.
   *
   * @throws InputException if the model was trained with another kind of recipe
   */
  public LatencyTrials(Stages stages, List<Segment> segments) {
    if (!(stages.decoder() instanceof WindowDecoder sliding)) {
      throw new InputException(
          "This model has no sliding-window HMMs. Train one with --recipe "
              + WindowHmm.RECIPE
              + ".");
    }
    decoder = sliding;
    hopMillis = 1000 * stages.frontEnd().hopSeconds();
    labels = stages.schema().labels();
    int width = stages.scorer().width();
    try (Scorer.Session session = stages.scorer().open()) {
      Frames.Builder blank = new Frames.Builder(stages.frontEnd().width(), 1);
      blank.add(0, 0);
      zeros = session.score(blank.build(), width);
      for (Segment samples : segments) {
        Segment windows = stages.frontEnd().windows(samples);
        collect(windows, session.score(windows.frames(), width));
      }
    }
    if (bouts.isEmpty()) {
      throw new InputException("The labelled stretches are too short for a window.");
    }
  }

  private void collect(Segment windows, Frames scores) {
    int previous = Segment.UNLABELLED;
    for (Segment.Run run : windows.runs()) {
      bouts.add(new Bout(windows.stream().subject(), scores, run));
      if (previous != Segment.UNLABELLED && previous != run.label()) {
        predecessors.computeIfAbsent(run.label(), label -> new HashSet<>()).add(previous);
      }
      previous = run.label();
    }
  }

  /** The right windows in a row that end a trial. */
  public int agreeing() {
    return decoder.agreeing();
  }

  /**
   * A row for each activity in the data. A bout is joined to one of the same subject, drawn from
   * the activities that can come before it; if there is none, it has no concatenated trial.
   */
  public List<Row> run(long seed, Progress progress) {
    Random random = new Random(seed);
    Map<String, List<Bout>> bySubject =
        bouts.stream().collect(Collectors.groupingBy(Bout::subject));
    List<Row> rows = new ArrayList<>();
    for (int label = 0; label < labels.size(); label++) {
      Set<Integer> before = predecessors.getOrDefault(label, Set.of());
      List<Double> padded = new ArrayList<>();
      List<Double> concatenated = new ArrayList<>();
      for (Bout bout : bouts) {
        if (bout.run().label() == label) {
          padded.add(millis(afterZeros(), bout));
          List<Bout> earlier =
              bySubject.getOrDefault(bout.subject(), List.of()).stream()
                  .filter(other -> before.contains(other.run().label()))
                  .toList();
          if (!earlier.isEmpty()) {
            concatenated.add(millis(after(earlier.get(random.nextInt(earlier.size()))), bout));
          }
        }
      }
      if (!padded.isEmpty()) {
        rows.add(new Row(labels.get(label), Latency.of(padded), Latency.of(concatenated)));
      }
      progress.advance("Deciding", label + 1, labels.size());
    }
    return rows;
  }

  private StageState afterZeros() {
    StageState state = decoder.start();
    for (int row = 0; row < decoder.length(); row++) {
      decoder.decode(state, zeros, 0);
    }
    return state;
  }

  private StageState after(Bout bout) {
    StageState state = decoder.start();
    Segment.Run run = bout.run();
    for (int row = Math.max(run.from(), run.to() - decoder.length()); row < run.to(); row++) {
      decoder.decode(state, bout.scores(), row);
    }
    return state;
  }

  /** NaN if the bout ends first. */
  private double millis(StageState state, Bout bout) {
    int streak = 0;
    for (int row = bout.run().from(); row < bout.run().to(); row++) {
      decoder.decode(state, bout.scores(), row);
      streak = WindowDecoder.winner(state) == bout.run().label() ? streak + 1 : 0;
      if (streak == decoder.agreeing()) {
        return hopMillis * (row - bout.run().from());
      }
    }
    return Double.NaN;
  }
}
