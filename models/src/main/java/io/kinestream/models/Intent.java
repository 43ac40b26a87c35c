package io.kinestream.models;

/**
 * The activity expected for the next step, given at each gait event.
 *
 * @param event {@code heel_contact} or {@code toe_off}
 * @param side {@code left} or {@code right}
 */
public record Intent(
    StreamId stream,
    String model,
    long timeMicros,
    String event,
    String side,
    String activity,
    double confidence)
    implements Result {}
