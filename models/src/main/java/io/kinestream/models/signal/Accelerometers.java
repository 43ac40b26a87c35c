package io.kinestream.models.signal;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/** Chooses by name, among a device's sensors, the accelerometer that should feel gravity. */
public final class Accelerometers {
  /** What a sensor's name promises, from the least suitable to the most. */
  public enum Rank {
    /** Another kind of sensor, or gravity alone. */
    NONE,
    /** Named as having gravity taken out. */
    LINEAR,
    /** Axes with no sensor's name. */
    BARE,
    /** A device's second reading of the same motion: uncalibrated, or Shimmer's narrow range. */
    SECONDARY,
    PLAIN,
    /** Named as the model's is. */
    EXACT,
    /** Named as including gravity, which suggests that a plain one beside it does not. */
    TOTAL
  }

  private static final Set<String> TOTAL = Set.of("total", "including", "with");
  private static final Set<String> LINEAR =
      Set.of("linear", "lin", "user", "free", "body", "without");
  private static final Set<String> SECONDARY = Set.of("uncalibrated", "uncal", "raw", "ln");

  private Accelerometers() {}

  /** The rank of a sensor for a model whose own accelerometer has this {@link Channel#sensor}. */
  public static Rank rank(Sensor sensor, String wanted) {
    String name = sensor.first().sensor();
    if (sensor.kind() != Channel.Kind.ACCELEROMETER && !name.equals(wanted)) {
      return name.matches("|axis") ? Rank.BARE : Rank.NONE;
    }
    List<String> words = Arrays.asList(name.split("_", -1));
    if (!Collections.disjoint(words, TOTAL)) {
      return Rank.TOTAL;
    }
    if (name.equals(wanted)) {
      return Rank.EXACT;
    }
    if (isGravity(sensor)) {
      return Rank.NONE;
    }
    if (!Collections.disjoint(words, LINEAR)) {
      return Rank.LINEAR;
    }
    return Collections.disjoint(words, SECONDARY) ? Rank.PLAIN : Rank.SECONDARY;
  }

  /** Whether a sensor is a device's estimate of gravity alone. */
  public static boolean isGravity(Sensor sensor) {
    List<String> words = Arrays.asList(sensor.first().sensor().split("_", -1));
    return words.contains("gravity")
        && Collections.disjoint(words, TOTAL)
        && !words.contains("without");
  }

  /** The sensors of the highest rank: none, the one to take, or several that only a user can. */
  public static List<Sensor> best(List<Sensor> sensors, String wanted) {
    Rank top =
        sensors.stream().map(sensor -> rank(sensor, wanted)).max(Rank::compareTo).orElse(Rank.NONE);
    return sensors.stream()
        .filter(sensor -> top != Rank.NONE && rank(sensor, wanted) == top)
        .toList();
  }
}
