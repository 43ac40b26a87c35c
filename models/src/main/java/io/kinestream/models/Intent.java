package io.kinestream.models;

/**
 * The activity expected for the next step, given at each gait event.
 *
 * @param event {@code heel_contact} or {@code toe_off}
 * @param side {@code left} or {@code right}, or {@code unknown} if the channels do not name the leg
 * @param horizon the moment meant: {@code step}, the step that begins at the event; {@code stride},
 *     the same leg's next event of this kind; or a time after {@code timeMicros}, as in {@code
 *     500ms}
 */
public record Intent(
    StreamId stream,
    String model,
    long timeMicros,
    String event,
    String side,
    String activity,
    double confidence,
    String horizon)
    implements Result {
  /** The horizon of an intent that names none. */
  public static final String STRIDE = "stride";

  @Override
  public Kind kind() {
    return Kind.INTENT;
  }

  @Override
  public Intent withStream(StreamId other) {
    return new Intent(other, model, timeMicros, event, side, activity, confidence, horizon);
  }
}
