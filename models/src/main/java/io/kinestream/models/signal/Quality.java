package io.kinestream.models.signal;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** What can be wrong with samples that are still used. Each has a fixed bit and a fixed word. */
public enum Quality {
  /** A value was missing, not finite or absurd, or a sensor was silent. */
  MISSING(1),
  /** A short hole was filled. */
  BRIDGED(2),
  /** A channel that moved in training has stopped moving. */
  FLAT(4),
  /** A channel is stuck at an extreme. */
  SATURATED(8),
  /** The values are on another scale than in training. */
  SCALE(16),
  /** Gravity lies where training never had it, so the sensor is probably worn another way. */
  ORIENTATION(32),
  /** No unit was stated, and the values were converted from the one that their size suggests. */
  UNIT_ASSUMED(64),
  /** The acceleration has had gravity taken out, and the model needs it. */
  NO_GRAVITY(128),
  /** The samples come much more slowly than the model needs. */
  LOW_RATE(256),
  /** The stream's clock was set back, so other samples have had these times before. */
  SET_BACK(512),
  /** An imported network failed on this window, so the activity is unknown. */
  MODEL_FAILED(1024);

  /** A flag tends to stay up for many results. */
  private static final Map<Integer, List<String>> WORDS = new ConcurrentHashMap<>();

  private final int bit;

  Quality(int bit) {
    this.bit = bit;
  }

  public int bit() {
    return bit;
  }

  /** The word that results carry. */
  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The words for these bits. */
  public static List<String> words(int bits) {
    if (bits == 0) {
      return List.of();
    }
    return WORDS.computeIfAbsent(bits, Quality::spell);
  }

  private static List<String> spell(int bits) {
    return Arrays.stream(values())
        .filter(flag -> (bits & flag.bit) != 0)
        .map(Quality::word)
        .toList();
  }
}
