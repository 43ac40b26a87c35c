package io.kinestream.models;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/**
 * Something that a person should act on, or its end. A {@link Recognizer} gives only possible
 * falls, each cleared once the device is upright again.
 *
 * @param model the fall network for a fall and what follows from it, and else the activities' model
 * @param id the same when it is raised and when it is cleared, and after any restart or repeat
 * @param onsetMicros when the cause began: the impact, or the start of the rest or the silence
 * @param confidence the fall network's score, or 1 for an alert that follows from a rule
 * @param evidence the numbers behind it, by the names of the record's fields
 * @param signal the seconds around the impact, in a fall that is raised
 * @param delayed whether it was raised long after its time, as from a backlog
 * @param clearedBy null while it is raised
 */
public record Alert(
    StreamId stream,
    String model,
    long timeMicros,
    String id,
    Type type,
    long onsetMicros,
    double confidence,
    Map<String, Double> evidence,
    @Nullable Signal signal,
    boolean delayed,
    @Nullable ClearedBy clearedBy)
    implements Result {

  /** What is the matter. The order is part of the stored form. */
  public enum Type {
    FALL,
    STILL_DOWN,
    INACTIVE,
    NOT_WORN,
    SILENT;

    /** Whether it is a possible fall, or the {@code still_down} after one. */
    public boolean isOfFall() {
      return this == FALL || this == STILL_DOWN;
    }

    /** Its {@code kind} in a record. */
    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** What ended it. The order is part of the stored form. */
  public enum ClearedBy {
    /** The wearer got up or moved, or the device was heard again. */
    DATA,
    WEARER,
    OPERATOR;

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Acceleration in g, at {@link #RATE_HZ}. The axes are equally long. */
  public record Signal(long startMicros, List<Double> x, List<Double> y, List<Double> z) {
    public static final int RATE_HZ = 25;
    public static final int MAX_SAMPLES = 250;
  }

  /** An alert of a cause that began at a time on the stream's clock. */
  public static Alert raised(
      StreamId stream,
      String model,
      long timeMicros,
      Type type,
      long onsetMicros,
      double confidence,
      Map<String, Double> evidence,
      @Nullable Signal signal) {
    return new Alert(
        stream,
        model,
        timeMicros,
        idOf(stream, type, onsetMicros),
        type,
        onsetMicros,
        confidence,
        evidence,
        signal,
        false,
        null);
  }

  /** Equal times are one moment in any session, unless the clock has no date. */
  public static String idOf(StreamId stream, Type type, long timeMicros) {
    String session = Calendar.holds(timeMicros) ? "" : stream.session();
    return DigestUtils.sha256Hex(
            type.word()
                + " "
                + timeMicros
                + " "
                + session.length()
                + " "
                + session
                + stream.subject())
        .substring(0, 32);
  }

  public boolean isRaised() {
    return clearedBy == null;
  }

  /** Its end. */
  public Alert cleared(long atMicros, ClearedBy by) {
    return new Alert(
        stream, model, atMicros, id, type, onsetMicros, confidence, evidence, null, delayed, by);
  }

  public Alert asDelayed() {
    return new Alert(
        stream,
        model,
        timeMicros,
        id,
        type,
        onsetMicros,
        confidence,
        evidence,
        signal,
        true,
        clearedBy);
  }

  public Alert withoutSignal() {
    return new Alert(
        stream,
        model,
        timeMicros,
        id,
        type,
        onsetMicros,
        confidence,
        evidence,
        null,
        delayed,
        clearedBy);
  }

  @Override
  public Kind kind() {
    return Kind.ALERT;
  }

  @Override
  public Alert withStream(StreamId other) {
    return new Alert(
        other,
        model,
        timeMicros,
        id,
        type,
        onsetMicros,
        confidence,
        evidence,
        signal,
        delayed,
        clearedBy);
  }
}
