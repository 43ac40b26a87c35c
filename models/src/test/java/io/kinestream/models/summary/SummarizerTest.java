package io.kinestream.models.summary;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.Activity;
import io.kinestream.models.epochs.StudyValues;
import io.kinestream.models.measures.Totals;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SummarizerTest {
  private static final long SECOND = InMemorySummaries.SECOND;

  private static long second(String instant) {
    return Instant.parse(instant).getEpochSecond();
  }

  @Test
  void aMinuteIsGivenAsSoonAsTheStreamPassesItsEnd() {
    InMemorySummaries memory = new InMemorySummaries("UTC", PeriodUnit.MINUTE, PeriodUnit.HOUR);
    memory.play("a", 10, 19, "walk");
    memory.play("a", 20, 21, Activity.UNKNOWN);
    memory.play("a", 22, 30, "sit");
    memory.play("a", 45, 59, "walk");
    assertThat(memory.summaries).isEmpty();
    memory.play("a", 60, 60, "walk");
    assertThat(memory.summaries)
        .containsExactly(
            new Summary(
                "s",
                new CalendarPeriod(PeriodUnit.MINUTE, ZoneId.of("UTC"), 0, 60 * SECOND),
                1,
                new PeriodTotals(
                    Map.of("sit", 8 * SECOND, "unknown", 2 * SECOND, "walk", 25 * SECOND),
                    Map.of(),
                    Totals.NONE),
                List.of(new Summary.Change("walk", "sit", 1)),
                25 * SECOND,
                0,
                0,
                List.of(10 * SECOND, 30 * SECOND, 45 * SECOND, 60 * SECOND),
                List.of("m"),
                StudyValues.NONE));
  }

  @ParameterizedTest
  @CsvSource({
    "Europe/Berlin, 2026-03-28T23:00:00Z, 23, 23, 2026-03-29T03:00:00+02:00",
    "Europe/Berlin, 2026-10-24T22:00:00Z, 25, 25, 2026-10-25T02:00:00+02:00",
    "America/Sao_Paulo, 2018-11-04T03:00:00Z, 23, 23, 2018-11-04T03:00:00-02:00",
    "Australia/Lord_Howe, 2026-04-04T13:00:00Z, 24.5, 25, 2026-04-05T01:30:00+10:30",
    "Asia/Kathmandu, 2026-05-31T18:15:00Z, 24, 24, 2026-06-01T02:00:00+05:45"
  })
  void aDayIsAsLongAsItsZoneMakesIt(
      String zone, String midnight, double hours, int periods, String third) {
    InMemorySummaries memory = new InMemorySummaries(zone, PeriodUnit.HOUR, PeriodUnit.DAY);
    long length = Math.round(hours * 3600);
    memory.play("a", second(midnight), second(midnight) + length, "lie");
    assertThat(memory.latest(PeriodUnit.DAY))
        .singleElement()
        .satisfies(
            day -> {
              assertThat(day.totals().activityMicros()).isEqualTo(Map.of("lie", length * SECOND));
              assertThat(day.noDataMicros()).isZero();
            });
    assertThat(memory.latest(PeriodUnit.HOUR))
        .hasSize(periods)
        .extracting(Summary::noDataMicros)
        .containsOnly(0L);
    assertThat(memory.latest(PeriodUnit.HOUR).get(2).period().localStart()).isEqualTo(third);
  }

  @Test
  void clocksSetBackAcrossMidnightStayInTheNewDay() {
    // On this night Newfoundland went from 00:01 back to 23:01.
    CalendarPeriod day =
        PeriodUnit.DAY.at(second("2006-10-29T03:00:00Z") * SECOND, ZoneId.of("America/St_Johns"));
    assertThat(day.localStart()).isEqualTo("2006-10-29T00:00:00-02:30");
    assertThat(day.lengthMicros()).isEqualTo(25 * 3600 * SECOND);
  }

  @Test
  void aLateBacklogCorrectsTheSummaryUnderAHigherRevision() {
    InMemorySummaries memory = new InMemorySummaries("UTC", PeriodUnit.HOUR);
    memory.play("a", 0, 600, "walk");
    memory.play("a", 3000, 3700, "sit");
    memory.finish();
    assertThat(memory.summaries.get(0).noDataMicros()).isEqualTo(2400 * SECOND);
    memory.play("a", 601, 2999, "run");
    memory.finish();
    Summary hour = memory.latest(PeriodUnit.HOUR).get(0);
    assertThat(hour.revision()).isEqualTo(2);
    assertThat(hour.totals().activityMicros())
        .isEqualTo(Map.of("walk", 601 * SECOND, "run", 2399 * SECOND, "sit", 600 * SECOND));
    assertThat(hour.noDataMicros()).isZero();
    assertThat(hour.changes())
        .containsExactly(new Summary.Change("run", "sit", 1), new Summary.Change("walk", "run", 1));
  }

  @Test
  void sessionsOnClocksWithNoDateAreOtherMoments() {
    InMemorySummaries memory = new InMemorySummaries("UTC", PeriodUnit.MINUTE);
    memory.play("phone", 0, 30, "walk");
    memory.play("watch", 20, 40, "walk");
    memory.finish();
    Summary minute = memory.latest(PeriodUnit.MINUTE).get(0);
    assertThat(minute.totals().activityMicros()).isEqualTo(Map.of("walk", 50 * SECOND));
    assertThat(minute.overlapMicros()).isEqualTo(10 * SECOND);
    assertThat(minute.noDataMicros()).isEqualTo(20 * SECOND);
  }

  @Test
  void aSealedPeriodIsNeverReplacedByAPartOfItself() {
    InMemorySummaries memory = new InMemorySummaries("UTC", PeriodUnit.MINUTE);
    memory.play("a", 60, 90, "walk");
    memory.finish();
    memory.sealed.add(memory.summaries.get(0).period());
    memory.blocks.clear();
    memory.play("b", 50, 70, "sit");
    memory.finish();
    assertThat(memory.latest(PeriodUnit.MINUTE))
        .extracting(each -> each.totals().activityMicros())
        .containsExactly(Map.of("sit", 10 * SECOND), Map.of("walk", 30 * SECOND));
    assertThat(memory.missed).extracting(Stint::startMicros).containsExactly(60 * SECOND);
  }

  @Test
  void endlessNamesAreAllCounted() {
    InMemorySummaries memory = new InMemorySummaries("UTC", PeriodUnit.DAY);
    for (int i = 0; i <= 5000; i++) {
      memory.play("a", i, i, "\1".repeat(200) + i);
    }
    memory.finish();
    Summary day = memory.summaries.get(0);

    assertThat(day.transitions()).isEqualTo(5000);
    assertThat(day.totals().activityMicros().values().stream().mapToLong(each -> each).sum())
        .isEqualTo(5000 * SECOND);
  }

  /** The expected figures are counted hop by hop from the results in their true order. */
  @Property(tries = 100, seed = "8")
  void theLastRevisionsDoNotDependOnHowUploadsInterleave(@ForAll long seed) {
    Random random = new Random(seed);
    List<Activity> results = new ArrayList<>();
    String activity = "a";
    for (long second = -400; second < 400; second += random.nextInt(60) == 0 ? 10 : 2) {
      activity = random.nextInt(8) == 0 ? List.of("a", "b", "c").get(random.nextInt(3)) : activity;
      results.add(InMemorySummaries.result("a", second * SECOND, activity, 1));
    }
    Map<String, Long> expected = new TreeMap<>();
    for (int i = 1; i < results.size(); i++) {
      Activity before = results.get(i - 1);
      Activity after = results.get(i);
      if (after.timeMicros() - before.timeMicros() == InMemorySummaries.GAP) {
        expected.merge(
            Math.floorDiv(before.timeMicros(), 60 * SECOND) + before.activity(),
            InMemorySummaries.GAP,
            Long::sum);
        if (!before.activity().equals(after.activity())) {
          expected.merge(
              Math.floorDiv(after.timeMicros(), 60 * SECOND) + before.activity() + after.activity(),
              1L,
              Long::sum);
        }
      }
    }

    List<Deque<Activity>> uploads = new ArrayList<>();
    for (int from = 0, to; from < results.size(); from = to) {
      to = Math.min(results.size(), from + 20 + random.nextInt(100));
      uploads.add(new ArrayDeque<>(results.subList(from, to)));
    }
    InMemorySummaries memory = new InMemorySummaries("UTC", PeriodUnit.MINUTE);
    while (!uploads.isEmpty()) {
      memory.accept(uploads.get(random.nextInt(uploads.size())).remove());
      uploads.removeIf(Deque::isEmpty);
      if (random.nextInt(30) == 0) {
        memory.tick(1);
      }
    }
    memory.finish();

    Map<String, Long> found = new TreeMap<>();
    for (Summary summary : memory.latest(PeriodUnit.MINUTE)) {
      long minute = summary.period().startMicros() / (60 * SECOND);
      summary.totals().activityMicros().forEach((name, micros) -> found.put(minute + name, micros));
      summary
          .changes()
          .forEach(change -> found.put(minute + change.from() + change.to(), change.count()));
      assertThat(summary.overlapMicros()).isZero();
    }
    assertThat(found).isEqualTo(expected);
    assertThat(memory.bouts.stream().mapToLong(Bout::durationMicros).sum())
        .isEqualTo(
            expected.values().stream()
                .filter(value -> value >= SECOND)
                .mapToLong(value -> value)
                .sum());
  }
}
