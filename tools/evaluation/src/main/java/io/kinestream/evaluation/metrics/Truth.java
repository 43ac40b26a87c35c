package io.kinestream.evaluation.metrics;

import io.kinestream.datasets.reading.Trigger;
import io.kinestream.models.Packet;
import io.kinestream.models.signal.LabelTrack;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The time and the label of every sample of a recording. */
public final class Truth {
  /** How far a resampled clock may be from the recording's. */
  static final long CLOCK_SLACK_MICROS = 1_000;

  private static final long GAP_MICROS = 1_000_000;

  /** A run of one label, from its first sample up to the first sample of whatever follows. */
  public record Bout(String label, long startMicros, long endMicros) {}

  private final long[] times;
  private final String[] labels;
  private final String[] written;

  /** The answers that are right for each label that means one of several. */
  private final Map<String, List<String>> choices;

  /** The truth for intents, if the labels are not. */
  private final List<Trigger> triggers;

  private final List<Bout> bouts = new ArrayList<>();

  private Truth(
      long[] times,
      String[] labels,
      String[] written,
      Map<String, List<String>> choices,
      List<Trigger> triggers) {
    this.triggers = triggers;
    this.written = written;
    this.choices = choices;
    this.times = times;
    this.labels = labels;
    int from = 0;
    for (int row = 1; row <= times.length; row++) {
      if (row == times.length || !labels[row].equals(labels[from])) {
        if (!labels[from].isEmpty()) {
          bouts.add(
              new Bout(
                  labels[from], times[from], row < times.length ? times[row] : times[row - 1] + 1));
        }
        from = row;
      }
    }
  }

  /** Samples that several sensors take at the same time count once. */
  public static Truth of(List<Packet> packets, LabelTrack track) {
    long[] all =
        packets.stream()
            .flatMapToLong(packet -> IntStream.range(0, packet.rows()).mapToLong(packet::timeOf))
            .sorted()
            .toArray();
    double rateHz = packets.stream().mapToDouble(Packet::rateHz).max().orElse(1);
    long slack = (long) Math.min(CLOCK_SLACK_MICROS, 0.5e6 / rateHz);
    long[] times =
        IntStream.range(0, all.length)
            .filter(i -> i == 0 || all[i] != all[i - 1])
            .mapToLong(i -> all[i])
            .toArray();
    // A time computed from a rate is a little off, while a label's start is exactly as recorded.
    for (LabelTrack.Mark mark : track.marks()) {
      int row = firstFrom(times, mark.timeMicros() - slack);
      if (row < times.length && times[row] < mark.timeMicros() + slack) {
        times[row] = mark.timeMicros();
      }
    }
    String[] labels = new String[times.length];
    Arrays.setAll(labels, row -> track.at(times[row]));
    return new Truth(times, labels, labels, Map.of(), List.of());
  }

  /** This truth, with intents judged by these gait events and not by the labels. */
  public Truth withTriggers(List<Trigger> listed) {
    return new Truth(times, labels, written, choices, List.copyOf(listed));
  }

  public List<Trigger> triggers() {
    return triggers;
  }

  /**
   * This truth in a model's terms. A label with several targets is named by them, as in {@code
   * stairs_up|stairs_down}, and one with none is not judged.
   */
  public Truth mapped(Function<String, List<String>> targets) {
    Map<String, String> names = new HashMap<>(Map.of(LabelTrack.UNLABELLED, LabelTrack.UNLABELLED));
    Map<String, List<String>> several = new HashMap<>();
    for (String label :
        Stream.concat(
                bouts.stream().map(Bout::label),
                triggers.stream().flatMap(trigger -> Stream.of(trigger.previous(), trigger.next())))
            .distinct()
            .toList()) {
      List<String> right = targets.apply(label);
      String name = String.join("|", right);
      names.put(label, name);
      if (right.size() > 1) {
        several.put(name, right);
      }
    }
    return new Truth(
        times,
        Arrays.stream(labels).map(names::get).toArray(String[]::new),
        written,
        several,
        triggers.stream()
            .map(
                trigger ->
                    new Trigger(
                        trigger.event(),
                        names.getOrDefault(trigger.previous(), ""),
                        names.getOrDefault(trigger.next(), "")))
            .toList());
  }

  /** The answers that are right where a label holds. */
  public List<String> rightAnswers(String label) {
    return choices.getOrDefault(label, List.of(label));
  }

  /** The label itself if the answer is right, and otherwise the answer. */
  String graded(String label, String answer) {
    return choices.getOrDefault(label, List.of()).contains(answer) ? label : answer;
  }

  /** The times that lie at least so long after the recording's start and after every gap. */
  public LongPredicate settled(long micros) {
    if (micros == 0) {
      return time -> true;
    }
    long[] starts =
        IntStream.range(0, times.length)
            .filter(row -> row == 0 || times[row] - times[row - 1] > GAP_MICROS)
            .mapToLong(this::time)
            .toArray();
    return time -> time - starts[Math.max(0, firstFrom(starts, time + 1) - 1)] >= micros;
  }

  /** The labels over time. */
  public LabelTrack track() {
    LabelTrack.Builder track = new LabelTrack.Builder();
    for (int row = 0; row < times.length; row++) {
      track.mark(times[row], labels[row]);
    }
    return track.build();
  }

  /** The labelled runs, in order. */
  public List<Bout> bouts() {
    return Collections.unmodifiableList(bouts);
  }

  public long startMicros() {
    return times[0];
  }

  public long endMicros() {
    return times[times.length - 1];
  }

  int samples() {
    return times.length;
  }

  long time(int row) {
    return times[row];
  }

  String label(int row) {
    return labels[row];
  }

  /** The label of the first sample that is not before a time; empty past the end. */
  String labelFrom(long timeMicros) {
    int row = firstFrom(times, timeMicros - CLOCK_SLACK_MICROS / 2);
    return row < times.length ? labels[row] : LabelTrack.UNLABELLED;
  }

  /** A sample's label as the recording has it, before any map. */
  String written(int row) {
    return written[row];
  }

  /** The newest sample that a result of this time can rest on. */
  int rowOf(long timeMicros) {
    return Math.max(0, firstFrom(times, timeMicros + CLOCK_SLACK_MICROS / 2) - 1);
  }

  /** Whether a result of this time belongs to the recording. */
  public boolean covers(long timeMicros) {
    return timeMicros >= startMicros() && timeMicros <= endMicros() + CLOCK_SLACK_MICROS;
  }

  /** Whether every sample between two times, both included, has a label. */
  boolean isLabelled(long fromMicros, long toMicros) {
    return IntStream.range(firstFrom(times, fromMicros), firstFrom(times, toMicros + 1))
        .noneMatch(row -> labels[row].isEmpty());
  }

  /** The index of the first of some sorted, distinct times that is not before a given one. */
  private static int firstFrom(long[] times, long timeMicros) {
    int found = Arrays.binarySearch(times, timeMicros);
    return found >= 0 ? found : -found - 1;
  }
}
