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
    implements Result {}
