package io.kinestream.models.methods.intent.gait;

import io.kinestream.models.InputException;
import io.kinestream.models.Intent;
import io.kinestream.models.spi.plan.Durations;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The moment whose activity an intent names.
 *
 * @param name as recipes and records write it: {@code step}, {@code stride} or a duration
 * @param aheadMicros from an intent's report to that moment; for a stride, the usual time
 */
public record Horizon(String name, long aheadMicros) {
  /** The step that begins at the event, which is half over this long after the report. */
  public static final Horizon STEP = new Horizon("step", 300_000);

  /** The same leg's next event of the same kind. */
  public static final Horizon STRIDE = new Horizon(Intent.STRIDE, 1_200_000);

  /** With no event for this long, the wearer has stopped. */
  public static final long MAX_STRIDE_MICROS = 3_000_000;

  /** A step is transitional if its activity began within this time before the moment meant. */
  public static final long FRESH_MICROS = 1_000_000;

  /** Reads a name, and gives nothing if it is no horizon. */
  public static Optional<Horizon> parse(String name) {
    if (name.equals(STEP.name) || name.equals(STRIDE.name)) {
      return Optional.of(name.equals(STEP.name) ? STEP : STRIDE);
    }
    try {
      long millis = Math.round(Durations.micros(name, "A horizon") / 1e3);
      return Optional.of(new Horizon(millis + "ms", 1000 * millis))
          .filter(horizon -> horizon.aheadMicros <= MAX_STRIDE_MICROS);
    } catch (InputException noDuration) {
      return Optional.empty();
    }
  }

  /**
   * The moment that each of a stream's intents means. The last stride before a stop is taken to be
   * as long as the one before it.
   *
   * @param reportsMicros in order
   * @param kinds values that are equal for the same event of the same leg
   */
  public long[] moments(long[] reportsMicros, List<?> kinds) {
    long[] moments = Arrays.stream(reportsMicros).map(time -> time + aheadMicros).toArray();
    Map<Object, Integer> latest = new HashMap<>();
    for (int i = 0; i < moments.length && equals(STRIDE); i++) {
      Integer before = latest.put(kinds.get(i), i);
      if (before != null && reportsMicros[i] - reportsMicros[before] <= MAX_STRIDE_MICROS) {
        moments[before] = reportsMicros[i];
        moments[i] = 2 * reportsMicros[i] - reportsMicros[before];
      }
    }
    return moments;
  }

  /** The time whose label, if it differs from the coming one, makes a step transitional. */
  public long before(long reportMicros) {
    return equals(STRIDE) ? reportMicros : reportMicros + Math.min(0, aheadMicros - FRESH_MICROS);
  }
}
