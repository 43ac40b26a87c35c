package io.kinestream.evaluation.metrics;

/** The errors of next-step intents. */
public final class IntentTally {
  private final Confusion confusion = new Confusion();
  private final Mean steady = new Mean();
  private final Mean transitional = new Mean();

  void add(String current, String next, String answer) {
    confusion.add(next, answer, 1);
    (current.equals(next) ? steady : transitional).add(!answer.equals(next));
  }

  public void addAll(IntentTally other) {
    confusion.addAll(other.confusion);
    steady.addAll(other.steady);
    transitional.addAll(other.transitional);
  }

  public Confusion confusion() {
    return confusion;
  }

  public long steadySteps() {
    return steady.count();
  }

  public long transitionalSteps() {
    return transitional.count();
  }

  public double error() {
    return 1 - confusion.accuracy();
  }

  public double steadyError() {
    return steady.value();
  }

  public double transitionalError() {
    return transitional.value();
  }
}
