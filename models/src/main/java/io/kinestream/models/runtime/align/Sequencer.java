package io.kinestream.models.runtime.align;

import io.kinestream.models.Reason;
import io.kinestream.models.Refusal;
import java.util.Arrays;
import java.util.List;

/**
 * Holds the packets that do not continue their stream, and decides when to stop waiting. Held
 * packets close together in time form a group; a group far from every timeline is a new timeline,
 * unless it stays a single packet while the stream goes on elsewhere.
 */
final class Sequencer {
  /** Each packet that arrives is compared with all that are held, while other streams wait. */
  private static final int MAX_HELD_PACKETS = 2048;

  private static final int MAX_GROUPS = 64;

  private static final long HOUR_MICROS = 3_600_000_000L;

  /**
   * So much of a backlog that comes backwards is put in order, since each seam costs a step or so.
   */
  private static final long GATHERED_MICROS = 600_000_000;

  private final AlignmentState state;
  private final List<AlignmentState.Held> held;
  private final Placement placement;
  private final Aligner.Output out;

  Sequencer(AlignmentState state, Placement placement, Aligner.Output out) {
    this.state = state;
    this.placement = placement;
    this.out = out;
    held = state.held;
  }

  void accept(Piece piece) {
    if (placement.settle(piece, state.arrivedMicros)) {
      if (held.isEmpty()) {
        return;
      }
      settleHeld();
    } else {
      int at = held.size();
      while (at > 0 && held.get(at - 1).piece().start() > piece.start()) {
        at--;
      }
      held.add(at, new AlignmentState.Held(piece, state.arrivedMicros));
      if (piece.packet().order().first() && state.timelines.isEmpty()) {
        force(groupStart(at));
      }
    }
    if (held.size() > MAX_HELD_PACKETS) {
      forceFirstGroup();
    }
    for (int due = firstDue(); due >= 0; due = firstDue()) {
      force(due);
    }
  }

  /** In one pass, since a packet at a time would search all the others each time. */
  private void forceFirstGroup() {
    List<AlignmentState.Held> group = List.copyOf(held.subList(0, groupEnd(0)));
    held.subList(0, group.size()).clear();
    for (AlignmentState.Held packet : group) {
      place(packet, group);
    }
    settleHeld();
  }

  void release() {
    while (!held.isEmpty()) {
      force(0);
    }
    placement.flush();
  }

  private void settleHeld() {
    held.removeIf(
        packet -> {
          boolean overtook =
              !state.timelines.isEmpty() && state.timelines.get(0).fedAt > packet.arrival();
          boolean settled = placement.settle(packet.piece(), packet.arrival());
          if (settled && overtook) {
            out.count(Aligner.Event.REORDERED);
          }
          return settled;
        });
  }

  /** The index of a group's first packet that has waited long enough, or -1. */
  private int firstDue() {
    long latestSoFar = 0;
    int groups = 0;
    for (int from = 0, to; from < held.size(); from = to) {
      if (++groups > MAX_GROUPS) {
        return 0;
      }
      to = groupEnd(from);
      long latest = 0;
      for (int i = from; i < to; i++) {
        latest = Math.max(latest, held.get(i).arrival());
      }
      latestSoFar = Math.max(latestSoFar, latest);
      if (isDue(from, to, latest, latestSoFar)) {
        return earliestBefore(from);
      }
    }
    return -1;
  }

  /** Where the group of a held packet starts. Another sensor's packet may lie just before it. */
  private int groupStart(int index) {
    int from = 0;
    while (groupEnd(from) <= index) {
      from = groupEnd(from);
    }
    return from;
  }

  private int groupEnd(int from) {
    long end = held.get(from).piece().end();
    int to = from + 1;
    while (to < held.size() && held.get(to).piece().start() - end <= Aligner.REORDER_MICROS) {
      end = Math.max(end, held.get(to++).piece().end());
    }
    return to;
  }

  /** Takes the latest arrival in the group, and the latest in it or in any before it. */
  private boolean isDue(int from, int to, long latest, long latestSoFar) {
    Piece first = held.get(from).piece();
    Timeline timeline = placement.timelineNear(first);
    boolean justAhead =
        timeline != null && first.start() - timeline.endMicros() <= Aligner.REORDER_MICROS;
    boolean gathers = !justAhead && isBackfill(first);
    long newest =
        Math.max(
            held.get(to - 1).piece().start(),
            timeline == null ? Long.MIN_VALUE : timeline.lastStampMicros());
    if (!gathers && newest - first.start() > Aligner.REORDER_MICROS) {
      return true;
    }
    // A group that does not grow is due once the stream has sent enough elsewhere.
    return state.arrivedMicros - (gathers ? latestSoFar : latest)
        > (justAhead ? 16 : 2) * Aligner.REORDER_MICROS * state.sensors();
  }

  /** Whether a packet lies shortly before covered time, as in a backlog sent newest first. */
  private boolean isBackfill(Piece piece) {
    Coverage coverage = state.coverageOf(piece);
    return coverage != null
        && coverage.spans.boundAfter(piece.middleOf(0)) <= piece.start() + GATHERED_MICROS;
  }

  /** Short bursts that came before a due group go first, so that results stay in order. */
  private int earliestBefore(int due) {
    long dueStart = held.get(due).piece().start();
    long liveEnd =
        state.timelines.isEmpty()
            ? Long.MIN_VALUE
            : state.timelines.get(0).endMicros() - Aligner.NEAR_MICROS;
    for (int from = 0; from < due; from = groupEnd(from)) {
      long start = held.get(from).piece().start();
      if (start >= liveEnd
          && dueStart - start <= HOUR_MICROS
          && held.get(from).arrival() < held.get(due).arrival()) {
        return from;
      }
    }
    return due;
  }

  /** Stops waiting for whatever should come before a group. */
  private void force(int from) {
    List<AlignmentState.Held> group = List.copyOf(held.subList(from, groupEnd(from)));
    AlignmentState.Held first = held.remove(from);
    place(first, group);
    settleHeld();
  }

  private void place(AlignmentState.Held packet, List<AlignmentState.Held> group) {
    if (!placement.settle(packet.piece(), packet.arrival())) {
      decide(packet, group);
    }
  }

  private void decide(AlignmentState.Held first, List<AlignmentState.Held> group) {
    Piece piece = first.piece();
    boolean lone = group.get(group.size() - 1).piece().start() == piece.start();
    boolean passedOver =
        state.timelines.stream().anyMatch(timeline -> timeline.fedAt > first.arrival());
    Timeline near = placement.timelineNear(piece);
    boolean justAhead = near != null && piece.start() - near.endMicros() <= Aligner.REORDER_MICROS;
    if (!justAhead
        && lone
        && passedOver
        && piece.durationMicros() <= Aligner.REORDER_MICROS
        && !state.meetsCoverage(piece)) {
      long seconds = (piece.start() - state.timelines.get(0).endMicros()) / 1_000_000;
      refuse(
          piece,
          Reason.WILD_TIME,
          "The packet's time is "
              + seconds
              + " s from its stream's, and no other packet is near it.");
    } else if (near != null) {
      placement.join(near, piece, first.arrival());
    } else if (state.wentOnWithout(piece)) {
      refuse(piece, Reason.LATE, "The stream's other sensors have gone on without this packet.");
    } else {
      placement.open(piece, first.arrival());
    }
  }

  /** Refuses a packet whose step from the one before shows a unit other than microseconds. */
  boolean refusedForUnit(Piece piece) {
    SensorClock clock = state.timelines.isEmpty() ? null : state.timelines.get(0).clockOf(piece);
    long previous = state.wrongUnitStamp;
    boolean wrong = clock != null && piece.stepsTooLittleFrom(clock.lastStampMicros());
    wrong |=
        previous != AlignmentState.NO_STAMP
            && (piece.start() == previous
                || piece.stepsTooLittleFrom(previous)
                || piece.stepsTooMuchFrom(previous));
    for (int i = held.size() - 1; i >= 0; i--) {
      Piece earlier = held.get(i).piece();
      if (stepShowsWrongUnit(earlier, piece)) {
        held.remove(i);
        refuseUnit(earlier);
        wrong = true;
      }
    }
    if (wrong) {
      state.wrongUnitStamp = piece.start();
      refuseUnit(piece);
    }
    return wrong;
  }

  private boolean stepShowsWrongUnit(Piece earlier, Piece piece) {
    if (!Arrays.equals(earlier.columns(), piece.columns())) {
      return false;
    }
    boolean epochSeconds = piece.start() >= 1_000_000_000L && piece.start() < 4_000_000_000L;
    return piece.stepsTooLittleFrom(earlier.start())
        || (epochSeconds
            && piece.start() == earlier.start()
            && !piece.rowEquals(0, earlier.values()))
        || (held.size() == 1
            && state.timelines.isEmpty()
            && piece.stepsTooMuchFrom(earlier.start()));
  }

  private void refuseUnit(Piece piece) {
    refuse(
        piece,
        Reason.TIME_UNIT,
        "time_us does not step from packet to packet as microseconds would at this rate. Send microseconds.");
  }

  private void refuse(Piece piece, Reason reason, String detail) {
    out.refused(new Refusal(piece.packet(), reason, detail));
  }
}
