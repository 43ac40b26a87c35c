package io.kinestream.models.summary;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.Activity;
import io.kinestream.models.StreamId;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Steps, intensity and time not worn, from results to summaries and bouts. */
class WearTest {
  private static final long SECOND = InMemorySummaries.SECOND;
  private static final Activity.Movement WALKING = new Activity.Movement(2, 120, 200, false);
  private static final Activity.Movement ON_A_TABLE = new Activity.Movement(0, 0, 7.3, true);

  private final InMemorySummaries job = new InMemorySummaries("UTC", PeriodUnit.values());
  private long second;

  /**
   * One result a second, a third of a second after the whole one, each with the second's measures.
   */
  private void play(int seconds, String activity, Activity.Movement movement) {
    for (int i = 0; i < seconds; i++) {
      job.accept(
          new Activity(
              new StreamId("s", ""),
              "m",
              second++ * SECOND + SECOND / 3,
              activity,
              1,
              null,
              List.of(),
              movement));
    }
  }

  private MovementTotals day() {
    job.finish();
    return job.latest(PeriodUnit.DAY).get(0).movement();
  }

  @Test
  void countsTheWholeMotionlessSpellApartAndKeepsTheOldFields() {
    play(601, "walk", WALKING);
    play(1000, "sit", ON_A_TABLE);
    play(6200, "lie", ON_A_TABLE);
    play(600, "walk", WALKING);
    MovementTotals totals = day();
    assertThat(totals.notWornTotalMicros()).isEqualTo(7200 * SECOND);
    assertThat(totals.steps()).isEqualTo(2402);
    assertThat(totals.cadenceSpm()).hasValue(120);
    assertThat(totals.enmoMg()).hasValue(200);

    Summary day = job.latest(PeriodUnit.DAY).get(0);
    assertThat(day.activityMicros())
        .isEqualTo(Map.of("walk", 1200 * SECOND, "sit", 1000 * SECOND, "lie", 6200 * SECOND));
    assertThat(day.wornActivityMicros()).isEqualTo(Map.of("walk", 1199 * SECOND, "lie", SECOND));
    for (PeriodUnit unit : List.of(PeriodUnit.MINUTE, PeriodUnit.HOUR)) {
      List<MovementTotals> parts = job.latest(unit).stream().map(Summary::movement).toList();
      assertThat(parts.stream().mapToLong(MovementTotals::notWornTotalMicros).sum())
          .isEqualTo(7200 * SECOND);
      assertThat(parts.stream().mapToLong(MovementTotals::steps).sum()).isEqualTo(2402);
    }
    assertThat(
            new String(
                SummaryJson.write(job.latest(PeriodUnit.MINUTE).get(30)), StandardCharsets.UTF_8))
        .contains("\"activity_s\":{\"lie\":60.0}")
        .endsWith("\"steps\":0,\"not_worn_s\":60.0,\"worn_activity_s\":{}}");
    assertThat(job.bouts)
        .extracting(Bout::totals)
        .containsExactly(
            new Bout.Totals(1202, 0),
            new Bout.Totals(0, 0),
            new Bout.Totals(2, 6199 * SECOND),
            new Bout.Totals(1198, 0));
  }

  @Test
  void lessThanAnHourIsWorn() {
    play(3590, "sit", ON_A_TABLE);
    play(1, "sit", new Activity.Movement(0, 0, 7.3, false));
    play(3590, "sit", ON_A_TABLE);
    assertThat(day().notWornMicros()).isEmpty();
    assertThat(day().enmoMg()).hasValue(7.3);
  }

  @Test
  void aGapStartsTheHourAgain() {
    play(3000, "sit", ON_A_TABLE);
    second += 60;
    play(3000, "sit", ON_A_TABLE);
    assertThat(day().notWornMicros()).isEmpty();
  }

  @Test
  void resultsWithoutMeasuresGiveNoneOfTheFields() {
    play(100, "sit", null);
    assertThat(day()).isNull();
    assertThat(new String(SummaryJson.write(job.summaries.get(0)), StandardCharsets.UTF_8))
        .endsWith("\"transition_counts\":[]}");
    assertThat(job.bouts.get(0).totals()).isNull();
  }
}
