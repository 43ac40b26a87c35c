package io.kinestream.models.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.StreamId;
import io.kinestream.models.epochs.CutPoints;
import io.kinestream.models.epochs.StudyMeasure;
import io.kinestream.models.epochs.StudyValues;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The measures that studies publish, on made-up results whose values are known. */
class StudyMeasuresTest {
  private final InMemorySummaries all = new InMemorySummaries("UTC", PeriodUnit.values());
  private long second = 1_750_032_000L;

  /** A result a second, each with the same measures. */
  private void play(String session, int seconds, double enmoMg, int steps, boolean motionless) {
    for (int i = 0; i < seconds; i++) {
      all.accept(
          new Activity(
              new StreamId("s", session),
              "m",
              ++second * InMemorySummaries.SECOND,
              "any",
              1,
              null,
              List.of(),
              Map.of(
                  "steps",
                  (double) steps,
                  "cadence_spm",
                  60.0 * steps,
                  "enmo_mg",
                  enmoMg,
                  "motionless",
                  motionless ? 1.0 : 0.0)));
    }
  }

  private void open(String session) {
    second--;
    play(session, 1, 0, 0, false);
  }

  private void walk(int seconds) {
    play("a", seconds, 150, 2, false);
  }

  private void rest(int seconds) {
    play("a", seconds, 10, 0, false);
  }

  private Map<String, Double> day() {
    all.finish();
    StudyValues study = all.latest(PeriodUnit.DAY).get(0).study();
    return study.millionths().entrySet().stream()
        .collect(Collectors.toMap(each -> each.getKey().field(), each -> each.getValue() / 1e6));
  }

  @Test
  void anEpochsMeanDecidesItsBandAndACutPointBelongsAbove() {
    open("a");
    for (double enmoMg : new double[] {44.7, 44.8, 100.5, 100.6, 428.7, 428.8}) {
      play("a", 5, enmoMg, 0, false);
    }
    play("a", 1, 600, 0, false);
    play("a", 4, 0, 0, false);

    assertThat(day())
        .containsEntry("band_inactive_s", 5.0)
        .containsEntry("band_light_s", 10.0)
        .containsEntry("band_moderate_s", 15.0)
        .containsEntry("band_vigorous_s", 5.0)
        .containsEntry("mvpa_s", 20.0)
        .doesNotContainKeys("peak_1min_spm", "peak_30min_spm");
    assertThat(all.latest(PeriodUnit.MINUTE).get(0).study().millionths())
        .containsOnlyKeys(StudyMeasure.BANDS);
  }

  @Test
  void aWalkOutlastsShortPausesOnly() {
    open("a");
    walk(300);
    rest(30);
    walk(270);
    rest(40);
    walk(30);
    rest(10);
    walk(60);
    rest(1200);

    assertThat(day())
        .containsEntry("walks_from_10min_s", 600.0)
        .containsEntry("walks_under_1min_s", 30.0)
        .containsEntry("walks_1_5min_s", 60.0)
        .containsEntry("walks_5_10min", 0.0)
        .containsEntry("peak_1min_spm", 120.0)
        .containsEntry("peak_30min_spm", 2 * 660 / 30.0)
        .containsEntry("longest_rest_s", 1200.0);
  }

  @Test
  void timeNotWornOrWithoutDataIsNoRest() {
    open("a");
    rest(100);
    play("a", 4000, 1, 0, true);
    rest(150);
    second += 10;
    open("a");
    rest(120);

    assertThat(day())
        .containsEntry("longest_rest_s", 150.0)
        .containsEntry("band_inactive_s", 370.0);
  }

  @Test
  void aWalkThatTwoDevicesSawOrThatCameInPartsIsOne() {
    long start = second;
    second = start + 203;
    open("later");
    play("later", 197, 150, 2, false);
    second = start;
    open("a");
    walk(203);
    second = start + 17;
    open("watch");
    play("watch", 300, 150, 2, false);

    assertThat(day())
        .containsEntry("walks_5_10min", 1.0)
        .containsEntry("walks_5_10min_s", 400.0)
        .containsEntry("mvpa_s", 400.0);
  }

  @Test
  void cutPointsAreNamedAndNonsenseIsRefused() {
    assertThat(CutPoints.parse("hip").name()).isEqualTo("hildebrand-adult-hip 47.4/69.1/258.7");
    CutPoints own = CutPoints.parse("40, 100.5,400");
    assertThat(CutPoints.parse(own.option()).name()).isEqualTo("own 40/100.5/400");
    for (String text :
        List.of("ankle", "40,100", "100,40,400", "0.04,0.1,0.4", "100,2020,5999", "40,NaN,400")) {
      assertThatThrownBy(() -> CutPoints.parse(text))
          .isInstanceOf(InputException.class)
          .hasMessageContaining(text);
    }
  }
}
