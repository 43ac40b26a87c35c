package io.kinestream.models.summary;

import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;

/** A set of times, held as half-open intervals that neither touch nor overlap. */
final class Intervals {
  private final TreeMap<Long, Long> ends = new TreeMap<>();

  void add(long from, long to) {
    long start = from;
    long end = to;
    Map.Entry<Long, Long> touched;
    while ((touched = ends.floorEntry(end)) != null && touched.getValue() >= start) {
      start = Math.min(start, touched.getKey());
      end = Math.max(end, touched.getValue());
      ends.remove(touched.getKey());
    }
    ends.put(start, end);
  }

  boolean contains(long time) {
    Map.Entry<Long, Long> before = ends.floorEntry(time);
    return before != null && time < before.getValue();
  }

  long length() {
    return ends.entrySet().stream().mapToLong(each -> each.getValue() - each.getKey()).sum();
  }

  /** Fills the earliest holes until at most this many intervals are left. */
  void coarsen(int limit) {
    while (ends.size() > limit) {
      long start = ends.firstKey();
      add(start, requireNonNull(ends.higherKey(start)));
    }
  }

  void write(DataOutput out) throws IOException {
    out.writeInt(ends.size());
    for (Map.Entry<Long, Long> interval : ends.entrySet()) {
      out.writeLong(interval.getKey());
      out.writeLong(interval.getValue());
    }
  }

  static Intervals read(DataInput in) throws IOException {
    Intervals intervals = new Intervals();
    for (int left = in.readInt(); left > 0; left--) {
      intervals.ends.put(in.readLong(), in.readLong());
    }
    return intervals;
  }
}
