package io.kinestream.evaluation.metrics;

import java.util.ArrayList;
import java.util.List;

/** What became of labelled changes, and the false alarms beside them. */
public final class ChangeTally {
  /** A kind of change. */
  public record Kind(String from, String to) implements Comparable<Kind> {
    @Override
    public int compareTo(Kind other) {
      return from.equals(other.from) ? to.compareTo(other.to) : from.compareTo(other.from);
    }
  }

  private final List<Long> delaysMicros = new ArrayList<>();
  private int missed;
  private int falseAlarms;

  void hit(long delayMicros) {
    delaysMicros.add(delayMicros);
  }

  void miss() {
    missed++;
  }

  void falseAlarm() {
    falseAlarms++;
  }

  void addAll(ChangeTally other) {
    delaysMicros.addAll(other.delaysMicros);
    missed += other.missed;
    falseAlarms += other.falseAlarms;
  }

  public int changes() {
    return hits() + missed;
  }

  public int hits() {
    return delaysMicros.size();
  }

  public int falseAlarms() {
    return falseAlarms;
  }

  public double medianDelayMillis() {
    return Scorecard.medianMillis(delaysMicros);
  }

  double f1() {
    return changes() == 0 ? Double.NaN : 2.0 * hits() / (hits() + falseAlarms + changes());
  }
}
