package io.kinestream.onnx;

import ai.onnxruntime.OrtException;
import io.kinestream.models.InputException;
import io.kinestream.models.signal.ChannelSpec;
import io.kinestream.models.signal.Units;
import io.kinestream.models.spi.GraphRuntime;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StateGraph;
import io.kinestream.onnx.graph.Engine;
import io.kinestream.onnx.graph.GraphFile;
import io.kinestream.onnx.graph.SizeSurvey;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Holds a graph to its terms: first its shapes and sizes, and then its scores of made-up windows.
 */
final class GraphTrial {
  private static final int PROBES = 8;
  private static final int MAX_ROWS_IN_CALL = 64;

  /**
   * The elements of a call's tensors, beyond which a larger batch only outgrows the processor's
   * cache.
   */
  private static final int CALL_ELEMENTS = 1 << 20;

  private static final long MAX_CALL_NANOS = 1_000_000_000;

  /** Scores that differ by less than this share of the largest differ only in their rounding. */
  private static final double ROUNDING = 2e-5;

  /** Up to this share, the difference is that of coarse numbers, as in a quantised network. */
  private static final double COARSE_ROUNDING = 1e-2;

  private final GraphScorer scorer;
  private final int labels;
  private final float[] windows;
  private final float[] alone;

  /** How many of the probes, from the first, the graph gives finite scores for. */
  private int usable;

  private GraphTrial(GraphScorer scorer) {
    this.scorer = scorer;
    labels = scorer.width();
    windows = new float[PROBES * scorer.terms().width()];
    alone = new float[PROBES * labels];
  }

  static Scorer admit(GraphFile file, GraphRuntime.Terms terms, StateGraph states) {
    GraphScorer single = new GraphScorer(file, terms, states, 1);
    requireInput(single);
    GraphTrial trial = new GraphTrial(single.withRowsInCall(rowsInCall(single)));
    try (GraphSession session = new GraphSession(trial.scorer)) {
      trial.scoreAlone(session);
      trial.requireKindOfScores(session);
      return trial.isBatched(session) ? trial.scorer : single;
    } catch (OrtException e) {
      throw new InputException("It cannot be run. " + Engine.causeOf(e), e);
    }
  }

  private static void requireInput(GraphScorer scorer) {
    List<Long> stated = scorer.file().inputShape();
    List<Long> wanted = scorer.shapeFor(1);
    if (IntStream.of(1, 2)
        .anyMatch(
            axis ->
                stated.get(axis) != GraphFile.FREE && !stated.get(axis).equals(wanted.get(axis)))) {
      throw new InputException(
          "Its input has the shape "
              + GraphFile.text(stated)
              + ", and the model's windows are "
              + wanted.subList(1, 3)
              + ".");
    }
  }

  private static int rowsInCall(GraphScorer scorer) {
    double elements = survey(scorer, 1);
    long fixed = scorer.file().inputShape().get(0);
    int rows = (int) Math.max(1, Math.min(MAX_ROWS_IN_CALL, CALL_ELEMENTS / elements));
    if (fixed != GraphFile.FREE || rows == 1) {
      return (int) Math.max(1, fixed);
    }
    try {
      survey(scorer, rows);
      return rows;
    } catch (InputException tracedWithOneWindow) {
      return 1;
    }
  }

  private static double survey(GraphScorer scorer, int windows) {
    List<Long> input = scorer.shapeFor(windows);
    SizeSurvey survey = new SizeSurvey(scorer.file(), input);
    List<Long> wanted = List.of(input.get(0), (long) scorer.width());
    // A squeeze at the end leaves one window's scores without the axis of the batch.
    if (!survey.outputShape().equals(wanted)
        && !(input.get(0) == 1 && survey.outputShape().equals(wanted.subList(1, 2)))) {
      throw new InputException(
          "For the input "
              + input
              + " it gives "
              + survey.outputShape()
              + ", and "
              + scorer.width()
              + " labels need "
              + wanted
              + ".");
    }
    return survey.elements();
  }

  private void scoreAlone(GraphSession session) throws OrtException {
    ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    Random random = new Random(1);
    String cause = "Its scores are NaN or infinite.";
    for (int probe = 0; probe < PROBES; probe++) {
      makeUp(probe, random);
      long start = threads.getCurrentThreadCpuTime();
      try {
        session.run(windows, usable, 1, alone);
        usable +=
            IntStream.range(usable * labels, (usable + 1) * labels)
                    .allMatch(at -> Float.isFinite(alone[at]))
                ? 1
                : 0;
      } catch (OrtException e) {
        cause = Engine.causeOf(e);
      }
      if (threads.getCurrentThreadCpuTime() - start > MAX_CALL_NANOS) {
        throw new InputException("It takes more than a second of CPU for one window.");
      }
    }
    if (usable == 0) {
      throw new InputException("It fails on every window that was tried. " + cause);
    }
    float[] again = alone.clone();
    session.run(windows, 0, 1, again);
    if (difference(again, labels) > ROUNDING) {
      throw new InputException(
          "It gives one window different scores each time. Export it without dropout or other chance, as after net.eval().");
    }
  }

  /**
   * Writes a window of gravity and a noisy rhythm, from rest for the first probe to a sprint for
   * the last.
   */
  private void makeUp(int probe, Random random) {
    GraphRuntime.Terms terms = scorer.terms();
    int channels = terms.schema().width();
    double amplitude = 0.01 * Math.pow(2.2, probe);
    for (int channel = 0; channel < channels; channel++) {
      ChannelSpec spec = terms.schema().specs().get(channel);
      double unit =
          Stream.of("g", "rad/s")
              .mapToDouble(base -> Units.factor(base, spec.unit()))
              .filter(Double::isFinite)
              .findFirst()
              .orElse(1);
      double level = spec.gravity() && (channel + probe) % 3 == 0 ? 1 : 0;
      for (int sample = 0; sample < terms.samples(); sample++) {
        double wave =
            Math.sin(channel + 4 * Math.PI * sample / terms.schema().rateHz())
                + 0.3 * random.nextGaussian();
        int at =
            terms.timeFirst() ? sample * channels + channel : channel * terms.samples() + sample;
        windows[usable * terms.width() + at] = (float) (unit * (level + amplitude * wave));
      }
    }
  }

  private void requireKindOfScores(GraphSession session) {
    if (scorer.terms().probabilities()) {
      if (!IntStream.range(0, usable).allMatch(row -> session.isSound(alone, row * labels))) {
        throw new InputException(
            "Its scores are not between 0 and 1, so they are no probabilities. Import it with --scores logits.");
      }
    } else if (scorer.file().endsIn("Sigmoid")
        || IntStream.range(0, usable).allMatch(this::addsUpToOne)) {
      throw new InputException(
          "Its scores are probabilities, and as logits they would all seem unsure. Import it with --scores probabilities.");
    }
  }

  private boolean addsUpToOne(int row) {
    DoubleSummaryStatistics scores =
        IntStream.range(row * labels, (row + 1) * labels)
            .mapToDouble(at -> alone[at])
            .summaryStatistics();
    return scores.getMin() >= 0 && Math.abs(scores.getSum() - 1) < COARSE_ROUNDING;
  }

  /** Whether windows get the same scores together as alone. A batch mixes wearers, so they must. */
  private boolean isBatched(GraphSession session) {
    int rows = Math.min(usable, scorer.rowsInCall());
    float[] together = alone.clone();
    try {
      session.run(windows, usable - rows, rows, together);
    } catch (OrtException onlyOneAtATime) {
      return false;
    }
    double difference = difference(together, usable * labels);
    if (!(difference <= COARSE_ROUNDING)) {
      throw new InputException(
          "A window's scores depend on the other windows of its batch, which are other wearers'. Look for a mean, a softmax or attention along the first axis. If that is meant, export it with a fixed batch of 1.");
    }
    return rows > 1 && difference <= ROUNDING;
  }

  /** The largest difference from the first scores alone, as a share of the largest of those. */
  private double difference(float[] scores, int count) {
    double largest =
        IntStream.range(0, count).mapToDouble(at -> Math.abs(alone[at])).reduce(1, Math::max);
    return IntStream.range(0, count)
            .mapToDouble(at -> Math.abs(scores[at] - alone[at]))
            .reduce(0, Math::max)
        / largest;
  }
}
