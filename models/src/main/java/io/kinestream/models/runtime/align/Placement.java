package io.kinestream.models.runtime.align;

import io.kinestream.models.Reason;
import io.kinestream.models.Refusal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the timeline that a packet belongs to, and hands it over. */
final class Placement {
  private static final int MAX_TIMELINES = 3;

  private final List<Timeline> timelines;
  private final Timeline.Outlet outlet;
  private final Aligner.Output out;

  Placement(List<Timeline> timelines, Timeline.Outlet outlet) {
    this.timelines = timelines;
    this.outlet = outlet;
    out = outlet.out();
  }

  /** Uses, drops or refuses a packet if no waiting could change its fate; else returns false. */
  boolean settle(Piece piece, long arrival) {
    for (int i = 0; i < timelines.size(); i++) {
      Timeline timeline = timelines.get(i);
      SensorClock clock = timeline.clockOf(piece);
      SensorClock.Fit fit = clock == null ? SensorClock.Fit.AHEAD : clock.fit(piece);
      if (clock != null && fit != SensorClock.Fit.AHEAD && fit != SensorClock.Fit.BEHIND) {
        if (fit != SensorClock.Fit.CONTINUES) {
          out.count(
              fit == SensorClock.Fit.JITTERS ? Aligner.Event.RESTAMPED : Aligner.Event.OVERLAPPED);
        }
        fed(timeline, arrival)
            .take(
                clock, piece, fit == SensorClock.Fit.OVERLAPS ? clock.rowsKnown(piece) : 0, outlet);
        return true;
      }
      // After a clock reset, an older timeline may cover the time of a packet that is merely early.
      if (i == 0
          && clock != null
          && fit == SensorClock.Fit.AHEAD
          && piece.start() - timeline.endMicros() <= Aligner.REORDER_MICROS) {
        return false;
      }
    }
    return settleWithoutContinuing(piece, arrival);
  }

  /**
   * Refuses a packet of a steady clock that lies far back inside a timeline. From any other sender
   * it might be the start of a clock that was reset.
   */
  boolean refusedAsResent(Piece piece) {
    if (piece.packet().order().steadyClock()) {
      for (Timeline timeline : timelines) {
        if (timeline.covers(piece) && !timeline.isNear(piece)) {
          refuseLate(timeline, piece);
          return true;
        }
      }
    }
    return false;
  }

  private boolean settleWithoutContinuing(Piece piece, long arrival) {
    for (Timeline timeline : timelines) {
      SensorClock clock = timeline.clockOf(piece);
      if (timeline.coverage.continuesResend(piece)
          && timeline.covers(piece)
          && !timeline.isNear(piece)) {
        refuseResent(timeline, piece);
        return true;
      }
      if (clock == null && timeline.isNear(piece) && piece.start() <= timeline.endMicros()) {
        join(timeline, piece, arrival);
        return true;
      }
      if (clock != null && timeline.isNear(piece) && clock.fit(piece) == SensorClock.Fit.BEHIND) {
        if (clock.isRecentRepeat(piece)) {
          out.count(Aligner.Event.REPEATED);
        } else {
          refuseLate(timeline, piece);
        }
        return true;
      }
    }
    return false;
  }

  /** The nearest timeline that a packet could join across a hole, if one is near. */
  @Nullable Timeline timelineNear(Piece piece) {
    Timeline nearest = null;
    for (Timeline timeline : timelines) {
      SensorClock clock = timeline.clockOf(piece);
      if (timeline.isNear(piece)
          && (clock == null || clock.fit(piece) == SensorClock.Fit.AHEAD)
          && (nearest == null
              || Math.abs(piece.start() - timeline.endMicros())
                  < Math.abs(piece.start() - nearest.endMicros()))) {
        nearest = timeline;
      }
    }
    return nearest;
  }

  /** Gives a packet to a timeline, across any hole. */
  void join(Timeline timeline, Piece piece, long arrival) {
    if (timeline.sensors() == Timeline.MAX_SENSORS && timeline.clockOf(piece) == null) {
      out.refused(
          new Refusal(
              piece.packet(),
              Reason.TOO_MANY_SENSORS,
              "A stream may send at most "
                  + Timeline.MAX_SENSORS
                  + " different sets of channels."));
    } else {
      fed(timeline, arrival).takeAfterHole(piece, outlet);
    }
  }

  /** Starts a timeline at a packet, in place of the one unused for longest if need be. */
  void open(Piece piece, long arrival) {
    int index = timelines.size();
    if (index > 0) {
      out.count(Aligner.Event.TIMELINE_OPENED);
      out.count(Aligner.Event.SEGMENT_ENDED);
    }
    if (index == MAX_TIMELINES) {
      Timeline oldest = timelines.remove(MAX_TIMELINES - 1);
      oldest.flush(outlet);
      index = oldest.index;
    }
    Timeline timeline = new Timeline(index, new Coverage(piece.start(), piece.fingerprint()));
    timelines.add(timeline);
    join(timeline, piece, arrival);
  }

  void refuseResent(Timeline timeline, Piece piece) {
    timeline.coverage.resent(piece);
    refuseLate(timeline, piece);
  }

  void refuseLate(Timeline timeline, Piece piece) {
    long millis = (timeline.endMicros() - piece.start()) / 1000;
    out.refused(
        new Refusal(
            piece.packet(),
            Reason.LATE,
            "The packet starts "
                + millis
                + " ms behind its stream, which has gone on without it."));
  }

  private Timeline fed(Timeline timeline, long arrival) {
    timeline.fedAt = Math.max(timeline.fedAt, arrival);
    if (timelines.size() > 1) {
      timelines.remove(timeline);
      timelines.add(0, timeline);
    }
    return timeline;
  }
}
