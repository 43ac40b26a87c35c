package io.kinestream.models;

/**
 * A change of activity, given once.
 *
 * @param onsetMicros the estimated start of the new activity
 */
public record Transition(
    StreamId stream,
    String model,
    long timeMicros,
    String from,
    String to,
    long onsetMicros,
    double confidence)
    implements Result {

  @Override
  public Kind kind() {
    return Kind.TRANSITION;
  }

  @Override
  public Transition withStream(StreamId other) {
    return new Transition(other, model, timeMicros, from, to, onsetMicros, confidence);
  }
}
