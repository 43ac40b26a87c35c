package io.kinestream.models.summary;

import io.kinestream.models.StreamId;
import io.kinestream.models.measures.Totals;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/** Gives each moment to the best of the spells that cover it, whatever their order. */
public final class Overlaps {
  /**
   * The time for which one spell is the best. A spell of no length has a part unless another
   * stream's is the best there.
   *
   * @param twice whether another spell covers it too
   */
  public record Part<T extends Spell>(T spell, long fromMicros, long toMicros, boolean twice) {
    /** How much of the spell lies before a time, from 0 to 1. */
    private double shareBefore(long micros) {
      return (double) (micros - spell.startMicros())
          / (double) (spell.endMicros() - spell.startMicros());
    }

    /** This part's share of what its spell counted. */
    public Totals shareOf(Totals totals) {
      return fromMicros == spell.startMicros() && toMicros == spell.endMicros()
          ? totals
          : totals.share(shareBefore(fromMicros), shareBefore(toMicros));
    }
  }

  private Overlaps() {}

  /**
   * The parts of spells, a list for each clock, in order of time.
   *
   * @param bestFirst a total order
   * @param isData false for a spell that only stands in for data, and so is never seen twice
   */
  public static <T extends Spell> List<List<Part<T>>> resolve(
      List<T> spells, Comparator<T> bestFirst, Predicate<T> isData) {
    Map<String, List<T>> byClock = new TreeMap<>();
    spells.stream()
        .sorted(Comparator.<T>comparingLong(Spell::startMicros).thenComparingLong(Spell::endMicros))
        .forEach(
            spell -> byClock.computeIfAbsent(spell.clock(), name -> new ArrayList<>()).add(spell));
    return byClock.values().stream().map(sorted -> sweep(sorted, bestFirst, isData)).toList();
  }

  private static <T extends Spell> List<Part<T>> sweep(
      List<T> sorted, Comparator<T> bestFirst, Predicate<T> isData) {
    List<Part<T>> parts = new ArrayList<>();
    List<T> running = new ArrayList<>();
    List<T> instants = new ArrayList<>();
    long time = Long.MIN_VALUE;
    for (int next = 0; next < sorted.size() || !running.isEmpty(); ) {
      time = running.isEmpty() ? sorted.get(next).startMicros() : time;
      for (; next < sorted.size() && sorted.get(next).startMicros() == time; next++) {
        T spell = sorted.get(next);
        (spell.endMicros() > time ? running : instants).add(spell);
      }
      T best = running.isEmpty() ? null : Collections.min(running, bestFirst);
      StreamId owner = best != null ? best.stream() : Collections.min(instants, bestFirst).stream();
      for (T instant : new LinkedHashSet<>(instants)) {
        if (instant.stream().equals(owner)) {
          parts.add(new Part<>(instant, time, time, false));
        }
      }
      instants.clear();
      if (best != null) {
        long until = next < sorted.size() ? sorted.get(next).startMicros() : Long.MAX_VALUE;
        int covers = 0;
        for (T spell : running) {
          until = Math.min(until, spell.endMicros());
          covers += isData.test(spell) ? 1 : 0;
        }
        add(parts, new Part<>(best, time, until, covers > 1));
        long end = until;
        running.removeIf(spell -> spell.endMicros() == end);
        time = until;
      }
    }
    return parts;
  }

  private static <T extends Spell> void add(List<Part<T>> parts, Part<T> part) {
    Part<T> last = parts.isEmpty() ? null : parts.get(parts.size() - 1);
    if (last != null && last.twice == part.twice && last.spell.equals(part.spell)) {
      parts.set(
          parts.size() - 1, new Part<>(part.spell, last.fromMicros, part.toMicros, part.twice));
    } else {
      parts.add(part);
    }
  }
}
