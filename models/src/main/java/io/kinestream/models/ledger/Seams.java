package io.kinestream.models.ledger;

import io.kinestream.models.epochs.Epochs;
import io.kinestream.models.measures.Wear;
import io.kinestream.models.summary.Stint;
import io.kinestream.models.summary.Traits;
import io.kinestream.models.summary.WearRule;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Treats recordings that follow each other as one: files of an hour each, sessions, or the parts of
 * a backlog in any order. Each stream's tracker has seen only its own side of a seam.
 */
final class Seams {
  private final StintLog log;

  Seams(StintLog log) {
    this.log = log;
  }

  /** Notes that a stream has stopped at a stint's end. Only there can another take over. */
  void pause(Stint stint) {
    for (Stint last : log.around(stint.endMicros(), stint)) {
      if (last.endMicros() == stint.endMicros()
          && last.stream().equals(stint.stream())
          && !last.paused()) {
        log.replace(last, last.pausing());
        mend(last.pausing());
      }
    }
  }

  /** Takes a stint that has just been added. */
  void mend(Stint stint) {
    if (stint.startMicros() == stint.endMicros()) {
      return;
    }
    List<Stint> fillers = new ArrayList<>();
    log.around(stint.startMicros(), stint).stream()
        .filter(other -> other.startMicros() < stint.startMicros())
        .max(Comparator.comparingLong(Stint::endMicros))
        .ifPresent(before -> fillers.addAll(fill(before, stint)));
    log.around(stint.endMicros(), stint).stream()
        .filter(other -> other.endMicros() > stint.endMicros())
        .min(Comparator.comparingLong(Stint::startMicros))
        .ifPresent(after -> fillers.addAll(fill(stint, after)));
    fillers.forEach(filler -> log.add(filler.pausing()));
    if (stint.traits().motionless()) {
      judgeWear(stint);
    }
  }

  /**
   * As between any two results, the time goes to the earlier activity. Nothing is counted in it.
   */
  private static List<Stint> fill(Stint before, Stint after) {
    if (!before.paused() || before.endMicros() >= after.startMicros()) {
      return List.of();
    }
    boolean motionless = before.traits().motionless() && after.traits().motionless();
    return StintLog.inBlocks(
        new Stint(
            before.stream(),
            before.model(),
            before.activity(),
            /* startMicros= */ before.endMicros(),
            /* endMicros= */ after.startMicros(),
            null,
            false,
            before.totals().uncounted(),
            Epochs.NONE,
            Wear.WORN,
            new Traits(
                false,
                before.setBack(),
                motionless ? Traits.Motion.MOTIONLESS : Traits.Motion.MOVING),
            true));
  }

  /** Follows a motionless spell both ways, as far as it is not yet known to be unworn. */
  private void judgeWear(Stint stint) {
    Deque<Stint> spell = new ArrayDeque<>(List.of(stint));
    for (Stint at = neighbour(stint, false); at != null; at = further(at, false)) {
      spell.addFirst(at);
    }
    for (Stint at = neighbour(stint, true); at != null; at = further(at, true)) {
      spell.addLast(at);
    }
    if (spell.getLast().endMicros() - spell.getFirst().startMicros() >= WearRule.NOT_WORN_MICROS
        || spell.stream().anyMatch(each -> each.wear() == Wear.NOT_WORN)) {
      spell.forEach(log::markNotWorn);
    }
  }

  private @Nullable Stint further(Stint stint, boolean later) {
    return stint.wear() == Wear.NOT_WORN ? null : neighbour(stint, later);
  }

  /**
   * The next stint of a motionless spell. That is the stream's own if it has one there, and else
   * that of a stream which ends or begins there: a device beside it says nothing of this one.
   */
  private @Nullable Stint neighbour(Stint stint, boolean later) {
    List<Stint> beside = beside(stint, later);
    boolean own = beside.stream().anyMatch(other -> other.stream().equals(stint.stream()));
    return beside.stream()
        .filter(
            other ->
                own
                    ? other.stream().equals(stint.stream())
                    : (later ? stint : other).paused()
                        && beside(other, !later).stream()
                            .noneMatch(next -> next.stream().equals(other.stream())))
        .min(
            Comparator.comparingLong(
                    (Stint other) -> later ? other.startMicros() : -other.endMicros())
                .thenComparing(Stint::filler))
        .filter(other -> other.traits().motionless())
        .orElse(null);
  }

  /** The stints that start soon after one has ended, or that end just before it. */
  private List<Stint> beside(Stint stint, boolean later) {
    List<Stint> near = log.around(later ? stint.endMicros() : stint.startMicros(), stint);
    near.removeIf(
        other ->
            later
                ? other.startMicros() < stint.endMicros()
                : other.endMicros() > stint.startMicros());
    return near;
  }
}
