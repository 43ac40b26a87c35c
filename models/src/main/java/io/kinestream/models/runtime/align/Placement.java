package io.kinestream.models.runtime.align;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.Reason;
import io.kinestream.models.Refusal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the timeline that a packet belongs to, and hands it over. */
final class Placement {
  private static final int MAX_TIMELINES = 3;

  private final AlignmentState state;
  private final List<Timeline> timelines;
  private final Timeline.Outlet outlet;
  private final Aligner.Output out;

  Placement(AlignmentState state, Timeline.Outlet outlet) {
    this.state = state;
    this.outlet = outlet;
    timelines = state.timelines;
    out = outlet.out();
  }

  /** Uses or drops a packet if no waiting could change its fate; else returns false. */
  boolean settle(Piece piece, long arrival) {
    Timeline followed = followedBy(piece);
    if (followed == null) {
      return settleWithoutFollowing(piece, arrival);
    }
    SensorClock clock = requireNonNull(followed.clockOf(piece));
    SensorClock.Fit fit = clock.fit(piece);
    if (fit != SensorClock.Fit.CONTINUES) {
      out.count(
          fit == SensorClock.Fit.JITTERS ? Aligner.Event.RESTAMPED : Aligner.Event.OVERLAPPED);
    }
    fed(followed, arrival)
        .take(clock, piece, fit == SensorClock.Fit.OVERLAPS ? clock.rowsKnown(piece) : 0, outlet);
    return true;
  }

  /**
   * The timeline whose next sample a packet brings. Of two, that is the one whose clock fits
   * better, and then the one whose values it takes up.
   */
  private @Nullable Timeline followedBy(Piece piece) {
    Timeline best = null;
    SensorClock bestClock = null;
    SensorClock.Fit bestFit = SensorClock.Fit.BEHIND;
    for (int i = 0; i < timelines.size(); i++) {
      Timeline timeline = timelines.get(i);
      SensorClock clock = timeline.clockOf(piece);
      if (clock == null) {
        continue;
      }
      SensorClock.Fit fit = clock.fit(piece);
      if (fit.compareTo(bestFit) < 0
          || (fit == bestFit && bestClock != null && clock.leap(piece) < bestClock.leap(piece))) {
        best = timeline;
        bestClock = clock;
        bestFit = fit;
      } else if (i == 0
          && fit == SensorClock.Fit.AHEAD
          && piece.start() - timeline.endMicros() <= Aligner.REORDER_MICROS) {
        // The packet may be merely early, so only a timeline that it continues exactly gets it.
        bestFit = SensorClock.Fit.JITTERS;
      }
    }
    return best;
  }

  private boolean settleWithoutFollowing(Piece piece, long arrival) {
    boolean awaited = false;
    for (Timeline timeline : timelines) {
      SensorClock clock = timeline.clockOf(piece);
      if (clock == null && timeline.isNear(piece) && piece.start() <= timeline.endMicros()) {
        join(timeline, piece, arrival);
        return true;
      }
      awaited |=
          timeline.isRetaken(piece) && (clock == null || clock.fit(piece) == SensorClock.Fit.AHEAD);
    }
    // Its twin was taken while it waited. After jitter a repeat can seem to end a little late.
    Coverage coverage = state.coverageOf(piece);
    if (!awaited && coverage != null && 2 * coverage.coveredRows(piece) > piece.rows()) {
      out.count(Aligner.Event.REPEATED);
      return true;
    }
    return false;
  }

  /**
   * Whether a packet starts in covered time only as far as the timeline that it follows has got.
   */
  boolean extendsCoverage(Piece piece, Coverage coverage) {
    Timeline followed = coverage.covers(piece, 0) ? followedBy(piece) : null;
    return followed != null
        && Math.abs(
                coverage.spans.boundAfter(piece.middleOf(0))
                    - requireNonNull(followed.clockOf(piece)).nextMicros())
            <= Aligner.BRIDGE_MICROS;
  }

  boolean isFollowed(Piece piece) {
    return followedBy(piece) != null;
  }

  boolean isRetaken(Piece piece) {
    return timelines.stream().anyMatch(timeline -> timeline.isRetaken(piece));
  }

  /**
   * Takes the first packet of a retake. Unless a clock was set back, any timeline may then be the
   * other device's.
   *
   * @param setBackUntilMicros up to when the timeline's samples are those of a clock set back
   */
  void retake(Piece piece, long setBackUntilMicros) {
    Timeline followed = continuedBy(piece);
    Timeline timeline = followed != null ? followed : added();
    timelines.forEach(each -> each.retake |= setBackUntilMicros == Long.MIN_VALUE);
    timeline.retake = true;
    timeline.setBackUntilMicros = setBackUntilMicros;
    if (followed != null) {
      settle(piece, state.arrivedMicros);
    } else {
      join(timeline, piece, state.arrivedMicros);
    }
  }

  /** Whether a packet goes on with a timeline that a retake has passed, as no clock would. */
  boolean continuesBesideRetake(Piece piece) {
    return continuedBy(piece) != null && timelines.stream().anyMatch(timeline -> timeline.retake);
  }

  private @Nullable Timeline continuedBy(Piece piece) {
    Timeline followed = followedBy(piece);
    return followed != null
            && requireNonNull(followed.clockOf(piece)).fit(piece) != SensorClock.Fit.OVERLAPS
        ? followed
        : null;
  }

  /** Gives the samples that wait for a slower sensor. */
  void flush() {
    timelines.forEach(timeline -> timeline.flush(outlet));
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

  /** Starts a timeline at a packet. */
  void open(Piece piece, long arrival) {
    join(added(), piece, arrival);
  }

  /** A new timeline, in place of the one unused for longest if need be. */
  private Timeline added() {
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
    Timeline timeline = new Timeline(index);
    timelines.add(timeline);
    return timeline;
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
