package io.kinestream.wire.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.models.Activity;
import io.kinestream.models.Model;
import io.kinestream.models.Packet;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.epochs.StudyValues;
import io.kinestream.models.measures.Totals;
import io.kinestream.models.measures.Wear;
import io.kinestream.models.summary.CalendarPeriod;
import io.kinestream.models.summary.PeriodTotals;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.Summary;
import java.io.IOException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MeasureJsonTest {
  private static final long SECOND = 1_000_000;
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Map<String, Double> ON_A_TABLE =
      Map.of("steps", 0.0, "cadence_spm", 0.0, "enmo_mg", 7.3, "motionless", 1.0);
  private static final String ACTIVITY =
      "{\"subject\":\"s\",\"model\":\"m\",\"time_us\":1,\"activity\":\"walk\",\"confidence\":1,%s}";

  private static String minute(PeriodTotals totals) {
    CalendarPeriod period = PeriodUnit.MINUTE.at(0, ZoneId.of("UTC"));
    return new String(
        SummaryJson.write(
            new Summary(
                "s",
                period,
                1,
                totals,
                List.of(),
                0,
                0,
                0,
                List.of(),
                List.of(),
                StudyValues.NONE)),
        UTF_8);
  }

  private static Activity activity(String measures) {
    return (Activity) ResultJson.readChecked(ACTIVITY.formatted(measures).getBytes(UTF_8));
  }

  @Test
  void aModelsMeasuresGoThroughJsonUnchanged() {
    Model model = Model.readyMade("everyday");
    float[] values = new float[3 * 6000];
    for (int row = 0; row < 6000; row++) {
      values[3 * row] = (float) (1 + (row < 3000 ? 0.4 * Math.sin(11 * row / 50.0) : 0));
    }
    List<Result> results = new ArrayList<>();
    try (Recognizer recognizer = model.recognizer(results::add, refusal -> {})) {
      recognizer.accept(new Packet(new StreamId("s", ""), 0, 50, model.channels(), values));
    }

    assertThat(results.stream().filter(Activity.class::isInstance).map(Activity.class::cast))
        .anyMatch(each -> each.movement().steps() > 0)
        .anyMatch(each -> each.movement().motionless())
        .allSatisfy(
            each ->
                assertThat(((Activity) ResultJson.read(ResultJson.write(each))).measures())
                    .isEqualTo(each.measures()));
  }

  @Test
  void aMeasureIsReadWholeOrNotAtAllAndWithinItsLimits() {
    assertThat(activity("\"steps\":2,\"cadence_spm\":110.5,\"enmo_mg\":80").movement())
        .isEqualTo(new Activity.Movement(2, 110.5, 80, false));
    assertThat(activity("\"steps\":2").measures()).isEmpty();
    assertThatThrownBy(() -> activity("\"steps\":2,\"cadence_spm\":-1,\"enmo_mg\":80"))
        .hasMessage("cadence_spm is outside 0 to 100000.");
  }

  @Test
  void aMinuteOnATableHasNoIntensityAndNoWornTime() {
    Map<String, Long> lying = Map.of("lie", 60 * SECOND);
    Totals measures = Totals.of(ON_A_TABLE, 60 * SECOND).part(60 * SECOND, true, Wear.NOT_WORN);

    assertThat(minute(new PeriodTotals(lying, lying, measures)))
        .contains("\"activity_s\":{\"lie\":60.0}")
        .endsWith("\"steps\":0,\"not_worn_s\":60.0,\"worn_activity_s\":{}}");
  }

  @Test
  void resultsWithoutMeasuresGiveNoneOfTheFields() {
    assertThat(minute(new PeriodTotals(Map.of("sit", SECOND), Map.of(), Totals.NONE)))
        .endsWith("\"transition_counts\":[]}");
  }

  @Test
  void summariesThatWereReadAddUpByEachColumnsRule() throws IOException {
    String part =
        "{\"activity_s\":{\"walk\":60},\"worn_activity_s\":{\"walk\":%d},\"not_worn_s\":%d,"
            + "\"steps\":%d,\"cadence_spm\":%d,\"enmo_mg\":%d}";
    PeriodTotals slow = SummaryReader.totals(JSON.readTree(part.formatted(60, 0, 60, 60, 100)));
    PeriodTotals fast = SummaryReader.totals(JSON.readTree(part.formatted(20, 40, 40, 120, 300)));

    // 100 steps in 80 s, and (60 * 100 + 20 * 300) / 80 mg.
    assertThat(minute(slow.plus(fast)))
        .endsWith(
            "\"steps\":100,\"cadence_spm\":75.0,\"enmo_mg\":150.0,\"not_worn_s\":40.0,\"worn_activity_s\":{\"walk\":80.0}}");
  }
}
