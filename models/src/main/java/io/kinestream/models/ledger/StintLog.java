package io.kinestream.models.ledger;

import static java.util.Objects.requireNonNullElseGet;

import io.kinestream.models.measures.Wear;
import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.Stint;
import io.kinestream.models.summary.Summary;
import io.kinestream.models.summary.SummaryRules;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * One visit to a subject's stints. It reads each block once, and notes the time that it changes.
 */
final class StintLog {
  final SummaryRules rules;

  /** The stints that were added or changed. */
  final List<Stint> touched = new ArrayList<>();

  private final String subject;
  private final Ledger ledger;
  private final Map<Long, StintBlock> read = new HashMap<>();
  private final Set<StintBlock> changed = new LinkedHashSet<>();

  StintLog(String subject, Ledger ledger, SummaryRules rules) {
    this.subject = subject;
    this.ledger = ledger;
    this.rules = rules;
  }

  /** The block that holds a time, which may be empty. */
  StintBlock blockAt(long micros) {
    return read.computeIfAbsent(
        StintBlock.startOf(micros),
        start -> requireNonNullElseGet(ledger.block(start), () -> new StintBlock(subject, start)));
  }

  /** The same, to be put back. */
  StintBlock changing(long micros) {
    StintBlock block = blockAt(micros);
    changed.add(block);
    return block;
  }

  /** The starts of the blocks that hold a span. */
  static List<Long> blocksOf(long fromMicros, long toMicros) {
    return Stream.iterate(
            StintBlock.startOf(fromMicros),
            at -> at < toMicros,
            at -> at + StintBlock.LENGTH_MICROS)
        .toList();
  }

  /**
   * Gives a tally's summary, unless the period's last one said the same.
   *
   * @param revisionsBefore those that the period had before its block noted any
   */
  void revise(Tally tally, int revisionsBefore, Consumer<Summary> out) {
    CalendarPeriod period = tally.period();
    StintBlock.Revision last = blockAt(period.startMicros()).revisionOf(period);
    int checksum = tally.checksum();
    if (last == null || last.checksum() != checksum) {
      int number = 1 + (last == null ? revisionsBefore : last.number());
      changing(period.startMicros()).revise(period, new StintBlock.Revision(number, checksum));
      out.accept(tally.summary(subject, number));
    }
  }

  void save(long nowMillis) {
    for (StintBlock block : changed) {
      block.changedAtMillis = nowMillis;
      ledger.put(block);
    }
  }

  /** The stints that reach into a span or touch its ends. */
  List<Stint> between(long fromMicros, long toMicros) {
    List<Stint> found = new ArrayList<>();
    for (long at = StintBlock.startOf(fromMicros - 1);
        at <= toMicros;
        at += StintBlock.LENGTH_MICROS) {
      for (Stint stint : blockAt(at).stints) {
        if (stint.endMicros() >= fromMicros && stint.startMicros() <= toMicros) {
          found.add(stint);
        }
      }
    }
    return found;
  }

  /** The stints of some length on a stint's clock that lie within the longest gap of a time. */
  List<Stint> around(long micros, Stint stint) {
    List<Stint> near = between(micros - rules.maxGapMicros(), micros + rules.maxGapMicros());
    near.removeIf(
        other -> other.startMicros() == other.endMicros() || !other.clock().equals(stint.clock()));
    return near;
  }

  /** A stint's parts that each lie in one block, without those that hold nothing. */
  static List<Stint> inBlocks(Stint stint) {
    List<Stint> parts = new ArrayList<>(1);
    for (long at = StintBlock.startOf(stint.startMicros());
        at <= stint.endMicros();
        at += StintBlock.LENGTH_MICROS) {
      Stint part = stint.within(at, at + StintBlock.LENGTH_MICROS);
      if (!part.isEmpty()) {
        parts.add(part);
      }
    }
    return parts;
  }

  /** Adds a stint that lies in one block, and returns false if that is full. */
  boolean add(Stint stint) {
    if (blockAt(stint.startMicros()).stints.size() >= StintBlock.MAX_STINTS) {
      return false;
    }
    changing(stint.startMicros()).stints.add(stint);
    touched.add(stint);
    return true;
  }

  void markNotWorn(Stint stint) {
    if (stint.wear() == Wear.WORN) {
      replace(stint, stint.notWorn());
      touched.add(stint);
    }
  }

  void replace(Stint stint, Stint other) {
    Collections.replaceAll(changing(stint.startMicros()).stints, stint, other);
  }
}
