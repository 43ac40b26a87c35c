package io.kinestream.wire.results;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.StreamId;
import io.kinestream.models.epochs.Epochs;
import io.kinestream.models.epochs.StudyValues;
import io.kinestream.models.ledger.Ledger;
import io.kinestream.models.ledger.StintBlock;
import io.kinestream.models.ledger.Summarizer;
import io.kinestream.models.measures.Totals;
import io.kinestream.models.measures.Wear;
import io.kinestream.models.summary.Bout;
import io.kinestream.models.summary.PeriodTotals;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.Stint;
import io.kinestream.models.summary.Summary;
import io.kinestream.models.summary.SummaryRules;
import io.kinestream.models.summary.Traits;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SummaryJsonTest {
  private static final long SECOND = 1_000_000;

  @Test
  void aBoutHasTheContractsFields() {
    Bout bout =
        new Bout(
            new StreamId("s", "a"), "m", "walk", 100_000, 300_000, 0.75, "sit", Totals.NONE, false);

    assertThat(new String(SummaryJson.write(bout), UTF_8))
        .isEqualTo(
            "{\"subject\":\"s\",\"session\":\"a\",\"model\":\"m\",\"time_us\":300000,\"activity\":\"walk\","
                + "\"start_us\":100000,\"end_us\":300000,\"duration_s\":0.2,\"mean_confidence\":0.75,\"next\":\"sit\"}");
  }

  @Test
  void aSummaryHasTheContractsFields() {
    Map<String, Long> times = Map.of("sit", 8 * SECOND, "unknown", 2 * SECOND, "walk", 25 * SECOND);
    Summary summary =
        new Summary(
            "s",
            PeriodUnit.MINUTE.at(0, ZoneId.of("UTC")),
            1,
            new PeriodTotals(times, Map.of(), Totals.NONE),
            List.of(new Summary.Change("walk", "sit", 1)),
            25 * SECOND,
            0,
            0,
            List.of(),
            List.of(),
            StudyValues.NONE);

    assertThat(new String(SummaryJson.write(summary), UTF_8))
        .isEqualTo(
            "{\"subject\":\"s\",\"period\":\"minute\",\"zone\":\"UTC\",\"local_start\":\"1970-01-01T00:00:00Z\","
                + "\"start_us\":0,\"end_us\":60000000,\"revision\":1,\"activity_s\":{\"sit\":8.0,\"unknown\":2.0,\"walk\":25.0},"
                + "\"no_data_s\":25.0,\"overlap_s\":0.0,\"transitions\":1,"
                + "\"transition_counts\":[{\"from\":\"walk\",\"to\":\"sit\",\"count\":1}]}");
  }

  @Test
  void endlessNamesCannotOutgrowAKafkaRecord() {
    Summarizer days = new Summarizer(SummaryRules.DEFAULT, new Blocks(new HashMap<>()));
    String name = "\1".repeat(200);
    for (int i = 0; i < 5000; i++) {
      days.add(
          new Stint(
              new StreamId("s", ""),
              "",
              name + i,
              i * SECOND,
              (i + 1) * SECOND,
              name + (i - 1),
              false,
              Totals.NONE,
              Epochs.NONE,
              Wear.WORN,
              Traits.NONE,
              false));
    }
    Summary day = days.summary("s", PeriodUnit.DAY.at(0, ZoneId.of("UTC"))).orElseThrow();

    assertThat(SummaryJson.write(day).length).isBetween(300_000, 500_000);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[]",
        "{}",
        "{\"period\":\"week\"}",
        "{\"period\":\"day\",\"start_us\":1e30}",
        "{\"period\":\"day\",\"start_us\":0,\"zone\":\"Mars\"}"
      })
  void aStrangeRecordIsNoSummary(String record) {
    assertThat(SummaryReader.summary(record.getBytes(UTF_8), List.of())).isEmpty();
  }

  private record Blocks(Map<Long, StintBlock> byStart) implements Ledger {
    @Override
    public StintBlock block(long startMicros) {
      return byStart.get(startMicros);
    }

    @Override
    public void put(StintBlock block) {
      byStart.put(block.startMicros(), block);
    }
  }
}
