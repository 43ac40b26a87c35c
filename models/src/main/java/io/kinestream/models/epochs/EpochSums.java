package io.kinestream.models.epochs;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Gathers one stream's results, in order of time, into the epochs of its next stint. */
public final class EpochSums {
  private Epochs ended = Epochs.NONE;

  // The open epoch.
  private long epoch;
  private double enmoMgMicros;
  private int micros;
  private int steps;

  /** Adds what a result measured over some time. Its steps go to the epoch where that starts. */
  public void add(long fromMicros, long toMicros, double enmoMg, int count) {
    moveTo(Epochs.at(fromMicros));
    steps += count;
    for (long at = fromMicros; at < toMicros; ) {
      moveTo(Epochs.at(at));
      long end = Math.min(toMicros, (epoch + 1) * Epochs.LENGTH_MICROS);
      enmoMgMicros += enmoMg * (double) (end - at);
      micros += (int) (end - at);
      at = end;
    }
  }

  private void moveTo(long next) {
    if (next != epoch) {
      end();
      epoch = next;
    }
  }

  private void end() {
    if (micros > 0 || steps > 0) {
      ended = ended.and(epoch, enmoMgMicros / micros, steps);
    }
    enmoMgMicros = 0;
    micros = 0;
    steps = 0;
  }

  /** Gives all that was gathered, and starts afresh. */
  public Epochs take() {
    end();
    Epochs taken = ended;
    ended = Epochs.NONE;
    return taken;
  }

  /** Writes the stored form, which is part of the savepoint format. */
  public void write(DataOutput out) throws IOException {
    out.writeLong(epoch);
    out.writeDouble(enmoMgMicros);
    out.writeInt(micros);
    out.writeInt(steps);
    ended.write(out, epoch * Epochs.LENGTH_MICROS);
  }

  public void read(DataInput in) throws IOException {
    epoch = in.readLong();
    enmoMgMicros = in.readDouble();
    micros = in.readInt();
    steps = in.readInt();
    ended = Epochs.read(in, epoch * Epochs.LENGTH_MICROS);
  }
}
