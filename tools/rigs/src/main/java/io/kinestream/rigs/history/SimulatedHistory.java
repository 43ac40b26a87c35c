package io.kinestream.rigs.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.models.Activity;
import io.kinestream.models.StreamId;
import io.kinestream.models.epochs.CutPoints;
import io.kinestream.models.epochs.StudyMeasure;
import io.kinestream.models.epochs.StudyValues;
import io.kinestream.models.measures.Totals;
import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.PeriodTotals;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.Summary;
import io.kinestream.store.TimeRange;
import io.kinestream.wire.results.ResultJson;
import io.kinestream.wire.results.SummaryJson;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The records of simulated wearers, all of whom have had the same month. */
final class SimulatedHistory {
  static final int DAYS = 30;
  private static final ZoneId UTC = ZoneId.of("UTC");
  private static final String MODEL = "everyday-00000000";
  private static final String ANYONE = "NAME";
  private static final long HOUR_MICROS = 3_600_000_000L;

  private final long endMicros =
      PeriodUnit.DAY.at(System.currentTimeMillis() * 1000, UTC).startMicros();

  static String nameOf(int wearer) {
    return "wearer-" + wearer;
  }

  TimeRange month() {
    return new TimeRange(endMicros - DAYS * 24 * HOUR_MICROS, endMicros);
  }

  /** A day's summary and those of its hours, each for any wearer. */
  List<IntFunction<byte[]>> day(int day) {
    long start = month().fromMicros() + day * 24L * HOUR_MICROS;
    return Stream.concat(
            IntStream.range(0, 24)
                .mapToObj(hour -> PeriodUnit.HOUR.at(start + hour * HOUR_MICROS, UTC)),
            Stream.of(PeriodUnit.DAY.at(start, UTC)))
        .map(SimulatedHistory::summary)
        .toList();
  }

  /** A summary of a busy period: four activities, three kinds of change, and every measure. */
  static IntFunction<byte[]> summary(CalendarPeriod period) {
    long part = period.lengthMicros() / 7;
    Map<String, Long> times =
        Map.of(
            "still",
            period.lengthMicros() - 3 * part,
            "walking",
            part,
            "stairs_up",
            part,
            "other",
            part);
    Totals measures =
        Totals.of(
            Map.of(
                "steps",
                Math.rint((double) part / 3e5),
                "cadence_spm",
                104.3,
                "enmo_mg",
                41.7,
                "motionless",
                0.0),
            period.lengthMicros());
    List<Summary.Change> changes =
        List.of(
            new Summary.Change("still", "walking", 9),
            new Summary.Change("walking", "stairs_up", 2),
            new Summary.Change("other", "still", 8));
    return forAnyone(
        SummaryJson.write(
            new Summary(
                ANYONE,
                period,
                1,
                new PeriodTotals(times, Map.of(), measures),
                changes,
                0,
                0,
                0,
                List.of(),
                List.of(MODEL),
                study(period))));
  }

  private static StudyValues study(CalendarPeriod period) {
    return new StudyValues(
        CutPoints.WRIST.name(),
        (period.unit() == PeriodUnit.DAY ? StudyMeasure.ALL : StudyMeasure.BANDS)
            .stream()
                .collect(
                    Collectors.toMap(
                        measure -> measure,
                        measure -> measure.isTime() ? period.lengthMicros() / 4 : 100_000_000)));
  }

  static IntFunction<byte[]> activity(long timeMicros) {
    return forAnyone(
        ResultJson.write(
            new Activity(
                new StreamId(ANYONE, "a"),
                MODEL,
                timeMicros,
                "walking",
                0.93,
                null,
                List.of(),
                Map.of("steps", 1.0, "cadence_spm", 104.3, "enmo_mg", 141.7))));
  }

  private static IntFunction<byte[]> forAnyone(byte[] record) {
    String[] halves = new String(record, UTF_8).split(ANYONE, -1);
    return wearer -> (halves[0] + nameOf(wearer) + halves[1]).getBytes(UTF_8);
  }
}
