package io.kinestream.models.align;

import io.kinestream.models.Refusal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the lane that a packet belongs to, and hands it over. */
final class Placement {
  private static final int MAX_LANES = 3;

  private final List<Lane> lanes;
  private final Lane.Outlet outlet;
  private final Aligner.Output out;

  Placement(List<Lane> lanes, Lane.Outlet outlet) {
    this.lanes = lanes;
    this.outlet = outlet;
    out = outlet.out();
  }

  /** Uses, drops or refuses a packet if no waiting could change its fate; else returns false. */
  boolean settle(Piece piece, long arrival) {
    for (int i = 0; i < lanes.size(); i++) {
      Lane lane = lanes.get(i);
      SensorClock clock = lane.clockOf(piece);
      SensorClock.Fit fit = clock == null ? SensorClock.Fit.AHEAD : clock.fit(piece);
      if (clock != null && fit != SensorClock.Fit.AHEAD && fit != SensorClock.Fit.BEHIND) {
        if (fit != SensorClock.Fit.CONTINUES) {
          out.count(
              fit == SensorClock.Fit.JITTERS ? Aligner.Event.RESTAMPED : Aligner.Event.OVERLAPPED);
        }
        fed(lane, arrival)
            .take(
                clock, piece, fit == SensorClock.Fit.OVERLAPS ? clock.rowsKnown(piece) : 0, outlet);
        return true;
      }
      // After a clock reset, an older lane may cover the time of a packet that is merely early.
      if (i == 0
          && clock != null
          && fit == SensorClock.Fit.AHEAD
          && piece.start() - lane.endMicros() <= Aligner.REORDER_MICROS) {
        return false;
      }
    }
    return settleWithoutContinuing(piece, arrival);
  }

  private boolean settleWithoutContinuing(Piece piece, long arrival) {
    for (Lane lane : lanes) {
      SensorClock clock = lane.clockOf(piece);
      if (lane.coverage.continuesResend(piece) && lane.covers(piece) && !lane.isNear(piece)) {
        refuseResent(lane, piece);
        return true;
      }
      if (clock == null && lane.isNear(piece) && piece.start() <= lane.endMicros()) {
        join(lane, piece, arrival);
        return true;
      }
      if (clock != null && lane.isNear(piece) && clock.fit(piece) == SensorClock.Fit.BEHIND) {
        if (clock.isRecentRepeat(piece)) {
          out.count(Aligner.Event.REPEATED);
        } else {
          refuseLate(lane, piece);
        }
        return true;
      }
    }
    return false;
  }

  /** The nearest lane that a packet could join across a hole, if one is near. */
  @Nullable Lane laneNear(Piece piece) {
    Lane nearest = null;
    for (Lane lane : lanes) {
      SensorClock clock = lane.clockOf(piece);
      if (lane.isNear(piece)
          && (clock == null || clock.fit(piece) == SensorClock.Fit.AHEAD)
          && (nearest == null
              || Math.abs(piece.start() - lane.endMicros())
                  < Math.abs(piece.start() - nearest.endMicros()))) {
        nearest = lane;
      }
    }
    return nearest;
  }

  /** Gives a packet to a lane, across any hole. */
  void join(Lane lane, Piece piece, long arrival) {
    if (lane.sensors() == Lane.MAX_SENSORS && lane.clockOf(piece) == null) {
      out.refused(
          new Refusal(
              piece.packet(),
              "too_many_sensors",
              "A stream may send at most " + Lane.MAX_SENSORS + " different sets of channels."));
    } else {
      fed(lane, arrival).takeAfterHole(piece, outlet);
    }
  }

  /** Starts a timeline at a packet, in place of the one unused for longest if need be. */
  void open(Piece piece, long arrival) {
    int index = lanes.size();
    if (index > 0) {
      out.count(Aligner.Event.LANE_OPENED);
      out.count(Aligner.Event.SEGMENT_ENDED);
    }
    if (index == MAX_LANES) {
      Lane oldest = lanes.remove(MAX_LANES - 1);
      oldest.flush(outlet);
      index = oldest.index;
    }
    Lane lane = new Lane(index, new Coverage(piece.start(), piece.fingerprint()));
    lanes.add(lane);
    join(lane, piece, arrival);
  }

  void refuseResent(Lane lane, Piece piece) {
    lane.coverage.resent(piece);
    refuseLate(lane, piece);
  }

  void refuseLate(Lane lane, Piece piece) {
    long millis = (lane.endMicros() - piece.start()) / 1000;
    out.refused(
        new Refusal(
            piece.packet(),
            "late",
            "The packet starts "
                + millis
                + " ms behind its stream, which has gone on without it."));
  }

  private Lane fed(Lane lane, long arrival) {
    lane.fedAt = Math.max(lane.fedAt, arrival);
    if (lanes.size() > 1) {
      lanes.remove(lane);
      lanes.add(0, lane);
    }
    return lane;
  }
}
