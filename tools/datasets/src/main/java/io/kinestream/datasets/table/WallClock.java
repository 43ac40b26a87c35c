package io.kinestream.datasets.table;

import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.reading.ClockUnit;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A column of true dates beside a sensor's own clock, which has the exact steps but counts from its
 * maker's epoch, or from whenever it was last reset.
 *
 * @param sensorUnit the unit of the sensor's clock
 */
public record WallClock(int column, ClockUnit sensorUnit) {
  private static final Pattern ISO_DATE = Pattern.compile("(\\d{4})-\\d\\d-\\d\\d[T ]\\d.*");
  private static final double YEAR_MICROS = 365.2425 * 86_400e6;

  /** A clock that has run for longer than this seems to give dates. */
  private static final int LEAST_YEARS = 3;

  /** Null unless the time column is such a sensor's clock. */
  static @Nullable WallClock beside(Table table, int time) {
    double stamp =
        table
            .sampleOf(time)
            .mapToDouble(GuessedHeader::number)
            .filter(Double::isFinite)
            .findFirst()
            .orElse(Double.NaN);
    ClockUnit unit =
        table.clockUnitOf(time) != null ? table.clockUnitOf(time) : ClockUnit.ofEpoch(stamp);
    if (unit == null || Double.isNaN(stamp)) {
      return null;
    }
    double years = stamp * unit.micros / YEAR_MICROS;
    boolean named = NameMatching.plain(table.names.get(time)).equals("sensortimestamp");
    for (int column = 0; column < table.names.size(); column++) {
      Optional<Matcher> date =
          table
              .sampleOf(column)
              .limit(3)
              .map(ISO_DATE::matcher)
              .filter(Matcher::matches)
              .findFirst();
      if (date.isPresent() && Columns.isKnown(table.names.get(column))) {
        double apart = Math.abs(Integer.parseInt(date.get().group(1)) + 0.5 - 1970 - years);
        if (apart > LEAST_YEARS && (named || years > LEAST_YEARS)) {
          return new WallClock(column, unit);
        }
      }
    }
    return null;
  }
}
