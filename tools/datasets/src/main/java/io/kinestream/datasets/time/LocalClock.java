package io.kinestream.datasets.time;

import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.source.Source;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The clock of a file that writes its times without a zone.
 *
 * @param stated the offset that the file gives its clock
 * @param ofDevice whether it is known to be a research device's, which ignores summer time
 */
public record LocalClock(
    Source source, @Nullable ZoneOffset stated, boolean ofDevice, Reading reading) {
  private static final Pattern OFFSET =
      Pattern.compile("(?:GMT|UTC)? *(?:([-+])(\\d\\d?)(?::(\\d\\d))?)?");

  /** The clock's zone, if an option or the file gives one. */
  public Optional<ZoneId> zone() {
    return Optional.ofNullable(ofDevice ? reading.options.deviceZone : null)
        .or(() -> Optional.ofNullable(stated))
        .or(() -> Optional.ofNullable(reading.options.timeZone));
  }

  /** The offset that the clock keeps if it ignores summer time. */
  public ZoneOffset offsetAt(LocalDateTime start) {
    if (zone().isEmpty() && ofDevice) {
      reading.assume("Devices that state no time zone are taken to keep UTC (--data-zone).");
    }
    ZoneOffset offset = zone().orElse(ZoneOffset.UTC).getRules().getOffset(start);
    ZoneId given = reading.options.timeZone;
    if (given != null
        && reading.options.deviceZone == null
        && !given.getRules().getOffset(start).equals(offset)) {
      reading.warn(
          source
              + " states that its clock is at "
              + offset
              + ", which was used in place of "
              + given
              + ". --device-zone overrides it.");
    }
    return offset;
  }

  /** An offset from its digits, or null if no zone is that far from UTC. */
  public static @Nullable ZoneOffset offsetOf(String sign, String hours, @Nullable String minutes) {
    int seconds =
        3600 * Integer.parseInt(hours) + (minutes == null ? 0 : 60 * Integer.parseInt(minutes));
    return seconds > ZoneOffset.MAX.getTotalSeconds()
        ? null
        : ZoneOffset.ofTotalSeconds(sign.equals("-") ? -seconds : seconds);
  }

  /** The offset in a text such as "GMT +01:00", or null if it is something else. */
  public static @Nullable ZoneOffset offsetOf(String text) {
    Matcher zone = OFFSET.matcher(text);
    if (text.isEmpty() || !zone.matches()) {
      return null;
    }
    return zone.group(1) == null
        ? ZoneOffset.UTC
        : offsetOf(zone.group(1), zone.group(2), zone.group(3));
  }
}
