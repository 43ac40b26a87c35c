package io.kinestream.models.runtime.align;

import io.kinestream.models.signal.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/** The times that a sensor's samples have covered, as half-open spans in order. */
final class Spans {
  private static final int MAX_SPANS = 48;

  /** Each span's start and then its end. */
  private long[] bounds = {};

  boolean isEmpty() {
    return bounds.length == 0;
  }

  long startMicros() {
    return bounds[0];
  }

  long endMicros() {
    return bounds[bounds.length - 1];
  }

  void add(long from, long to) {
    int last = bounds.length - 2;
    if (last >= 0 && from >= bounds[last] && from <= bounds[last + 1]) {
      bounds[last + 1] = Math.max(bounds[last + 1], to);
      return;
    }
    int first = 0;
    while (first < bounds.length && bounds[first + 1] < from) {
      first += 2;
    }
    int after = first;
    while (after < bounds.length && bounds[after] <= to) {
      after += 2;
    }
    long[] joined = new long[bounds.length - (after - first) + 2];
    System.arraycopy(bounds, 0, joined, 0, first);
    joined[first] = after > first ? Math.min(from, bounds[first]) : from;
    joined[first + 1] = after > first ? Math.max(to, bounds[after - 1]) : to;
    System.arraycopy(bounds, after, joined, first + 2, bounds.length - after);
    bounds = joined;
    if (bounds.length > 2 * MAX_SPANS) {
      makeRoom();
    }
  }

  /**
   * Closes a hole that was bridged, or else forgets the oldest span. To close a longer hole would
   * lose the samples that fill it, whereas a repeat that is used again still counts once.
   */
  private void makeRoom() {
    int at = 1;
    while (at + 1 < bounds.length && bounds[at + 1] - bounds[at] > Aligner.BRIDGE_MICROS) {
      at += 2;
    }
    int removed = at + 1 < bounds.length ? at : 0;
    long[] fewer = Arrays.copyOf(bounds, bounds.length - 2);
    System.arraycopy(bounds, removed + 2, fewer, removed, fewer.length - removed);
    bounds = fewer;
  }

  boolean contains(long time) {
    return boundsUpTo(time) % 2 == 1;
  }

  /** The first start or end after a time, or the greatest long. */
  long boundAfter(long time) {
    int count = boundsUpTo(time);
    return count == bounds.length ? Long.MAX_VALUE : bounds[count];
  }

  /** Whether a time lies in a hole that is too short to have ended a segment. */
  boolean isBridged(long time) {
    int count = boundsUpTo(time);
    return count % 2 == 0
        && count > 0
        && count < bounds.length
        && bounds[count] - bounds[count - 1] <= Aligner.BRIDGE_MICROS;
  }

  private int boundsUpTo(long time) {
    int count = bounds.length;
    while (count > 0 && bounds[count - 1] > time) {
      count--;
    }
    return count;
  }

  void write(DataOutput out) throws IOException {
    Binary.write(out, bounds);
  }

  void read(DataInput in) throws IOException {
    bounds = Binary.readLongs(in);
  }
}
