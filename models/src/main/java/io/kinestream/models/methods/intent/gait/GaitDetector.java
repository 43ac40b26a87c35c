package io.kinestream.models.methods.intent.gait;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.spi.GaitEvent;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Finds each leg's heel contacts and toe offs as the samples come. It needs no training. */
public final class GaitDetector {
  public static final int STATE_SIZE = 2 * LegTracker.STATE_SIZE;

  private final Shanks shanks;
  private final double rateHz;

  /**
   * An event among some samples.
   *
   * @param row the sample that revealed it
   * @param lag how many samples before that one it happened
   */
  public record Detection(GaitEvent event, int row, int lag) {}

  public GaitDetector(Shanks shanks, double rateHz) {
    this.shanks = shanks;
    this.rateHz = rateHz;
  }

  public Shanks shanks() {
    return shanks;
  }

  /** The events of one unbroken stretch, in the order in which a stream would report them. */
  public List<Detection> detect(Frames samples) {
    return detect(new double[STATE_SIZE], samples);
  }

  /** Continues a stream, whose state starts as zeros. */
  public List<Detection> detect(double[] state, Frames samples) {
    List<Detection> found = new ArrayList<>();
    follow(state, samples, false, found);
    follow(state, samples, true, found);
    found.sort(Comparator.comparingInt(Detection::row));
    return found;
  }

  private void follow(double[] state, Frames samples, boolean left, List<Detection> found) {
    int column = left ? shanks.left() : shanks.right();
    if (column == Shanks.ABSENT) {
      return;
    }
    int offset = left ? LegTracker.STATE_SIZE : 0;
    LegTracker leg =
        new LegTracker(rateHz, DoubleBuffer.wrap(state, offset, LegTracker.STATE_SIZE));
    for (int row = 0; row < samples.count(); row++) {
      LegTracker.Sighting sighting = leg.accept(samples.value(row, column));
      if (sighting != LegTracker.Sighting.NOTHING) {
        long time = samples.timesMicros()[row] - Math.round(leg.lag() * 1e6 / rateHz);
        found.add(
            new Detection(
                new GaitEvent(time, sighting == LegTracker.Sighting.HEEL_CONTACT, left),
                row,
                leg.lag()));
      }
    }
    leg.write(DoubleBuffer.wrap(state, offset, LegTracker.STATE_SIZE));
  }
}
