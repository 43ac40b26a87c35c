package io.kinestream.dashboard;

import io.kinestream.models.Activity;
import io.kinestream.models.ledger.Intervals;
import io.kinestream.models.signal.Calendar;
import io.kinestream.models.signal.Quality;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the page knows of one subject. A backlog or a second session gets a track of its own, so
 * that the timeline shown does not jump between clocks.
 */
final class Subject {
  private static final int MAX_TRACKS = 3;
  private static final int MAX_TRANSITIONS = 32;
  private static final int MAX_STEPS = 20;
  private static final int MAX_COUNTED_SPANS = 32;
  private static final String SET_BACK = Quality.SET_BACK.word();

  /** Results come in bursts, a checkpoint apart, so a track counts as running for this long. */
  private static final long RUNNING_MILLIS = 5000;

  private static final Pattern DIGITS = Pattern.compile("\\d{1,12}");

  /**
   * A transition. It holds only a hash of its session, which is enough to tell a subject's apart.
   */
  record Change(int session, long onsetMicros, int from, int to, float confidence) {}

  /** A gait event and the activity expected after it. */
  record Step(
      int session, long timeMicros, boolean heelContact, boolean left, boolean right, int label) {}

  private final String name;
  private final String sortKey;
  private final List<Track> tracks = new ArrayList<>(1);
  private final Deque<Change> changes = new ArrayDeque<>(0);
  private final Deque<Step> steps = new ArrayDeque<>(0);
  private long[] activityMicros = new long[0];
  private final Intervals counted = new Intervals();
  private long heardMillis;

  Subject(String name) {
    this.name = name;
    // Padded numbers put s2 before s10.
    sortKey =
        DIGITS
            .matcher(name.toLowerCase(Locale.ROOT))
            .replaceAll(digits -> "0".repeat(12 - digits.group().length()) + digits.group());
  }

  String name() {
    return name;
  }

  String sortKey() {
    return sortKey;
  }

  /** When its last activity came, on the wall clock. */
  long heardMillis() {
    return heardMillis;
  }

  /** The time spent in each activity, by label number. Do not change it. */
  long[] activityMicros() {
    return activityMicros;
  }

  Collection<Change> changes() {
    return changes;
  }

  Collection<Step> steps() {
    return steps;
  }

  /** Adds a result, and the time that it accounts for to the subject's and the fleet's totals. */
  void add(Activity result, int label, int unit, long heard, long[] fleetMicros) {
    heardMillis = Math.max(heardMillis, heard);
    Track closest = null;
    long least = Track.SPAN_MICROS;
    boolean repeated = false;
    for (Track track : tracks) {
      if (track.latest().stream().equals(result.stream())) {
        long step = result.timeMicros() - track.latest().timeMicros();
        repeated |= step <= 0 && step >= -Track.MAX_GAP_MICROS;
        if (step > 0 && step <= least) {
          closest = track;
          least = step;
        }
      }
    }
    if (closest != null && least <= Track.MAX_GAP_MICROS) {
      if (closest.label() >= activityMicros.length) {
        activityMicros = Arrays.copyOf(activityMicros, closest.label() + 1);
      }
      long unseen = unseen(result, least);
      activityMicros[closest.label()] += unseen;
      fleetMicros[closest.label()] += unseen;
    } else if (repeated) {
      return;
    }
    if (closest != null) {
      closest.add(result, label, unit, heard);
      return;
    }
    if (tracks.size() == MAX_TRACKS) {
      tracks.remove(Collections.min(tracks, Comparator.comparingLong(Track::heardMillis)));
    }
    tracks.add(new Track(result, label, unit, heard));
  }

  /** How much of the time up to a result no other of the subject's devices has accounted for. */
  private long unseen(Activity result, long micros) {
    if (!Calendar.holds(result.timeMicros()) || result.quality().contains(SET_BACK)) {
      return micros;
    }
    long before = counted.length();
    counted.add(result.timeMicros() - micros, result.timeMicros());
    long unseen = counted.length() - before;
    counted.coarsen(MAX_COUNTED_SPANS);
    return unseen;
  }

  void add(Change change) {
    keep(changes, change, MAX_TRANSITIONS);
  }

  void add(Step step) {
    keep(steps, step, MAX_STEPS);
  }

  private static <T> void keep(Deque<T> recent, T item, int limit) {
    if (recent.size() == limit) {
      recent.removeFirst();
    }
    recent.addLast(item);
  }

  /**
   * Of the tracks that are running, the one whose clock is furthest on; null before any activity.
   */
  @Nullable Track shown() {
    Track shown = null;
    for (Track track : tracks) {
      if (heardMillis - track.heardMillis() <= RUNNING_MILLIS
          && (shown == null || track.latest().timeMicros() > shown.latest().timeMicros())) {
        shown = track;
      }
    }
    return shown != null || tracks.isEmpty() ? shown : tracks.get(tracks.size() - 1);
  }
}
