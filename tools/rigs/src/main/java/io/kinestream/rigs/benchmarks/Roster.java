package io.kinestream.rigs.benchmarks;

import java.util.ArrayList;
import java.util.List;

/**
 * Which packets each wearer of a fleet sends, as the fleet grows and then shrinks. Wearers are
 * numbered from 0, and the last to join is the first to leave. It is immutable.
 */
public final class Roster {
  public static final Roster EMPTY = new Roster(List.of());

  /** From the packet with this index on, the fleet has this size. */
  private record Change(int index, int wearers) {}

  private final List<Change> changes;

  private Roster(List<Change> changes) {
    this.changes = changes;
  }

  /** A fleet that keeps its size. */
  public static Roster of(int wearers) {
    return EMPTY.resized(0, wearers);
  }

  /** The same fleet with another size from a packet on. */
  public Roster resized(int index, int wearers) {
    if (wearers > size() && size() < largest()) {
      throw new IllegalArgumentException("A wearer who has left cannot return.");
    }
    List<Change> all = new ArrayList<>(changes);
    all.add(new Change(index, wearers));
    return new Roster(List.copyOf(all));
  }

  public int size() {
    return changes.isEmpty() ? 0 : changes.get(changes.size() - 1).wearers;
  }

  /** The wearers who have ever sent. */
  public int largest() {
    return changes.stream().mapToInt(Change::wearers).max().orElse(0);
  }

  /** The index of a wearer's first packet. */
  public int first(int wearer) {
    int at = 0;
    while (changes.get(at).wearers <= wearer) {
      at++;
    }
    return changes.get(at).index;
  }

  /** How many packets a wearer sends before an index. */
  public int packetsBefore(int wearer, int index) {
    int first = first(wearer);
    int end = index;
    for (Change change : changes) {
      if (change.index > first && change.wearers <= wearer) {
        end = Math.min(end, change.index);
      }
    }
    return Math.max(0, end - first);
  }
}
