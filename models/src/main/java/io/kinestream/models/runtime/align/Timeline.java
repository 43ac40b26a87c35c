package io.kinestream.models.runtime.align;

import io.kinestream.models.StreamId;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One continuous run of a stream's clock, with the sensors that send on it. A stream has more than
 * one while it uploads a backlog beside live data, or after its clock has jumped.
 */
final class Timeline {
  static final int MAX_SENSORS = 64;

  final int index;
  final Coverage coverage;

  /** The stream's {@link AlignmentState#arrivedMicros} when this timeline last took a packet. */
  long fedAt;

  private final List<SensorClock> clocks = new ArrayList<>();
  private @Nullable Resampler resampler;
  private boolean fresh = true;

  /** What a timeline needs in order to give samples. */
  record Outlet(Schema schema, StreamId stream, Aligner.Output out) {}

  Timeline(int index, Coverage coverage) {
    this.index = index;
    this.coverage = coverage;
  }

  @Nullable SensorClock clockOf(Piece piece) {
    for (SensorClock clock : clocks) {
      if (Arrays.equals(clock.columns, piece.columns())) {
        return clock;
      }
    }
    return null;
  }

  int sensors() {
    return clocks.size();
  }

  /** The end of the samples taken, from whichever sensor is furthest. */
  long endMicros() {
    long end = Long.MIN_VALUE;
    for (SensorClock clock : clocks) {
      end = Math.max(end, clock.nextMicros());
    }
    return end;
  }

  long lastStampMicros() {
    long stamp = Long.MIN_VALUE;
    for (SensorClock clock : clocks) {
      stamp = Math.max(stamp, clock.lastStampMicros());
    }
    return stamp;
  }

  boolean isNear(Piece piece) {
    long end = endMicros();
    return piece.start() <= end + Aligner.NEAR_MICROS && piece.end() >= end - Aligner.NEAR_MICROS;
  }

  boolean covers(Piece piece) {
    return piece.end() > coverage.startMicros() + piece.periodMicros() / 2
        && piece.start() < endMicros();
  }

  boolean isWaiting() {
    return resampler != null && resampler.isWaiting();
  }

  /** Takes a packet of a known sensor from a row on. */
  void take(SensorClock clock, Piece piece, int from, Outlet outlet) {
    coverage.record(piece);
    boolean direct =
        resampler == null
            && clocks.size() == 1
            && piece.columns().length == outlet.schema.width()
            && SensorBuffer.matches(piece.packet().rateHz(), outlet.schema);
    if (!direct && resampler == null) {
      resampler = new Resampler(fresh ? piece.start() : clocks.get(0).nextMicros());
    }
    pass(clock, clock.take(piece, from), outlet);
    if (!direct) {
      outlet.out.count(Aligner.Event.RESAMPLED);
    }
    outlet.out.count(Aligner.Event.USED);
  }

  /**
   * Takes a packet that does not continue its sensor's samples: it follows a hole, or is the
   * sensor's first.
   */
  void takeAfterHole(Piece piece, Outlet outlet) {
    if (!clocks.isEmpty() && piece.start() - endMicros() > Aligner.BRIDGE_MICROS) {
      flush(outlet);
      clocks.clear();
      resampler = null;
      fresh = true;
      outlet.out.count(Aligner.Event.SEGMENT_ENDED);
    }
    SensorClock clock = clockOf(piece);
    if (clock == null) {
      clock = new SensorClock(piece);
      clocks.add(clock);
    } else if (piece.start() - clock.nextMicros() > Aligner.BRIDGE_MICROS) {
      clock.restartAt(piece.start());
    } else {
      pass(clock, clock.bridgeTo(piece), outlet);
      outlet.out.count(Aligner.Event.HOLE_BRIDGED);
    }
    take(clock, piece, 0, outlet);
  }

  /** Gives the samples that wait for a slower sensor. */
  void flush(Outlet outlet) {
    if (resampler != null) {
      give(resampler.rest(outlet.schema), outlet);
    }
  }

  private void pass(SensorClock clock, Frames samples, Outlet outlet) {
    if (resampler == null) {
      give(samples, outlet);
    } else if (samples.count() > 0) {
      resampler.add(clock, samples, outlet.schema);
      give(resampler.ready(lastStampMicros(), outlet.schema, outlet.out), outlet);
    }
  }

  private void give(Frames samples, Outlet outlet) {
    if (samples.count() > 0) {
      outlet.out.samples(outlet.stream, index, fresh, samples);
      fresh = false;
    }
  }

  void write(DataOutput out) throws IOException {
    out.writeByte(index);
    coverage.write(out);
    out.writeLong(fedAt);
    out.writeBoolean(fresh);
    out.writeByte(clocks.size());
    for (SensorClock clock : clocks) {
      clock.write(out);
    }
    out.writeBoolean(resampler != null);
    if (resampler != null) {
      resampler.write(out);
    }
  }

  static Timeline read(DataInput in, int version) throws IOException {
    Timeline timeline = new Timeline(in.readByte(), Coverage.read(in));
    timeline.fedAt = in.readLong();
    timeline.fresh = in.readBoolean();
    for (int left = in.readByte(); left > 0; left--) {
      timeline.clocks.add(SensorClock.read(in));
    }
    timeline.resampler = in.readBoolean() ? Resampler.read(in, version) : null;
    return timeline;
  }
}
