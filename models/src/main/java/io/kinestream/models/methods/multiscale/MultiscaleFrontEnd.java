package io.kinestream.models.methods.multiscale;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.FrontEnd;
import io.kinestream.models.spi.StageState;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Describes each signal at time scales from one hop to many seconds, how the axes of each triad
 * move together, and vertical motion. It keeps no samples, so its state does not grow with the
 * rate.
 */
final class MultiscaleFrontEnd implements FrontEnd {
  // For each axis of a triad, leaky averages of its product with the next axis, of its product with
  // the bounce, and of how far it leads the bounce.
  private static final int WITH_NEXT = 0;
  private static final int WITH_BOUNCE = 1;
  private static final int LEAD = 2;
  private static final int PER_AXIS = 3;

  private final DerivedSignals signals;
  private final SignalHistory history;
  private final VerticalMotion vertical;
  private final int hop;
  private final double hopSeconds;
  private final int stride;

  /** For each axis of each triad: its signal, the next axis's and the bounce's. */
  private final int[] partners;

  // The state's floats are the signals' histories and then these parts. Its long counts samples.
  private final int productsAt;
  private final int directionsAt;
  private final int verticalAt;

  MultiscaleFrontEnd(DerivedSignals signals, SignalHistory history, int hop, double hopSeconds) {
    this.signals = signals;
    this.history = history;
    this.hop = hop;
    this.hopSeconds = hopSeconds;
    vertical = new VerticalMotion(signals, hopSeconds);
    stride = history.size();
    partners =
        IntStream.range(0, 3 * signals.triads())
            .flatMap(
                i ->
                    IntStream.of(
                        signals.axis(i / 3, i % 3),
                        signals.axis(i / 3, (i + 1) % 3),
                        signals.bounce(i / 3)))
            .toArray();
    productsAt = signals.count() * stride;
    directionsAt = productsAt + partners.length;
    verticalAt = directionsAt + 3 * signals.triads();
  }

  @Override
  public int width() {
    return signals.count() * history.features() + partners.length + VerticalMotion.FEATURES;
  }

  @Override
  public double hopSeconds() {
    return hopSeconds;
  }

  /**
   * Vertical motion has a few features however many sensors there are, and the others would drown
   * them.
   */
  @Override
  public float emphasis(int feature) {
    return feature < width() - VerticalMotion.FEATURES ? 1 : (float) Math.sqrt(width()) / 2;
  }

  @Override
  public StageState start() {
    return StageState.of(verticalAt + vertical.size(), 0, 1);
  }

  @Override
  public void push(StageState state, Frames samples, Frames.Builder windows) {
    push(state, samples, windows, row -> true);
  }

  @Override
  public Segment labelledWindows(Segment segment) {
    Frames.Builder windows = new Frames.Builder(width(), segment.labels().length / hop / 3);
    push(start(), segment.frames(), windows, row -> segment.labels()[row] != Segment.UNLABELLED);
    return segment.labelling(windows.build());
  }

  private void push(StageState state, Frames samples, Frames.Builder windows, IntPredicate wanted) {
    float[] memory = state.floats();
    float[] values = new float[signals.count()];
    long block = state.longs()[0] / hop;
    int filled = (int) (state.longs()[0] % hop);
    for (int row = 0; row < samples.count(); row++) {
      signals.derive(samples.values(), row * samples.width(), values);
      if (filled == 0) {
        open(memory, values, block);
      }
      add(memory, values, history.windowRate(block) / hop);
      if (++filled == hop) {
        close(memory, values, block++);
        filled = 0;
        if (wanted.test(row)) {
          int offset = windows.add(samples, row);
          describe(memory, windows.values(), offset);
        }
      }
    }
    state.longs()[0] += samples.count();
  }

  private void open(float[] memory, float[] values, long block) {
    if (block == 0) {
      aim(memory, values);
      signals.project(values, memory, directionsAt);
      for (int signal = 0; signal < values.length; signal++) {
        history.begin(memory, signal * stride, values[signal]);
      }
    }
    float rate = history.windowRate(block);
    for (int signal = 0; signal < values.length; signal++) {
      history.open(memory, signal * stride, rate);
    }
    for (int at = productsAt; at < directionsAt; at++) {
      memory[at] = (1 - rate) * memory[at] + SignalHistory.TRACE;
    }
  }

  private void add(float[] memory, float[] values, float weight) {
    signals.project(values, memory, directionsAt);
    for (int signal = 0; signal < values.length; signal++) {
      values[signal] = history.add(memory, signal * stride, values[signal], weight);
    }
    for (int i = 0; i < partners.length; i += PER_AXIS) {
      float weighted = weight * values[partners[i]];
      memory[productsAt + i + WITH_NEXT] += weighted * values[partners[i + 1]];
      memory[productsAt + i + WITH_BOUNCE] += weighted * values[partners[i + 2]];
    }
  }

  private void close(float[] memory, float[] values, long block) {
    for (int signal = 0; signal < values.length; signal++) {
      history.close(memory, signal * stride, block, 1f / hop);
      values[signal] = history.windowMean(memory, signal * stride);
    }
    aim(memory, values);
    float rate = history.windowRate(block);
    for (int i = 0; i < partners.length; i += PER_AXIS) {
      int axis = partners[i] * stride;
      int bounce = partners[i + 2] * stride;
      memory[productsAt + i + LEAD] +=
          rate
              * (history.swing(memory, axis, false) * history.swing(memory, bounce, true)
                  - history.swing(memory, axis, true) * history.swing(memory, bounce, false));
    }
    for (int signal = 0; signal < values.length; signal++) {
      values[signal] = history.blockMean(memory, signal * stride);
    }
    vertical.update(memory, verticalAt, values);
  }

  /** Notes where each triad points, which for an accelerometer's mean is up. */
  private void aim(float[] memory, float[] values) {
    for (int triad = 0; triad < signals.triads(); triad++) {
      float x = values[signals.axis(triad, 0)];
      float y = values[signals.axis(triad, 1)];
      float z = values[signals.axis(triad, 2)];
      float gain = 1 / (DerivedSignals.length(x, y, z) + 1e-6f);
      memory[directionsAt + 3 * triad] = gain * x;
      memory[directionsAt + 3 * triad + 1] = gain * y;
      memory[directionsAt + 3 * triad + 2] = gain * z;
    }
  }

  private void describe(float[] memory, float[] features, int offset) {
    int out = offset;
    for (int at = 0; at < productsAt; at += stride) {
      out = history.describe(memory, at, features, out);
    }
    for (int i = 0; i < partners.length; i += PER_AXIS) {
      float own = history.perDeviation(memory, partners[i] * stride);
      float next = own * history.perDeviation(memory, partners[i + 1] * stride);
      float bounce = own * history.perDeviation(memory, partners[i + 2] * stride);
      features[out++] = Compression.soften(memory[productsAt + i + WITH_NEXT] * next);
      features[out++] = Compression.soften(memory[productsAt + i + WITH_BOUNCE] * bounce);
      features[out++] = Compression.soften(memory[productsAt + i + LEAD] * bounce);
    }
    vertical.describe(memory, verticalAt, features, out);
  }
}
