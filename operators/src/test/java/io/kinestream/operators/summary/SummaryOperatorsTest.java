package io.kinestream.operators.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.kinestream.models.Activity;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.epochs.CutPoints;
import io.kinestream.models.epochs.Epochs;
import io.kinestream.models.ledger.Replacement;
import io.kinestream.models.measures.Totals;
import io.kinestream.models.measures.Wear;
import io.kinestream.models.subjects.SubjectSource;
import io.kinestream.models.summary.Bout;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.Stint;
import io.kinestream.models.summary.Summary;
import io.kinestream.models.summary.SummaryRules;
import io.kinestream.models.summary.Traits;
import io.kinestream.operators.state.StreamIdSerializer;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.state.hashmap.HashMapStateBackend;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.AbstractStreamOperatorTestHarness;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.flink.streaming.util.KeyedTwoInputStreamOperatorTestHarness;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SummaryOperatorsTest {
  private static final long SECOND = 1_000_000;
  private static final long HOUR_MILLIS = 3_600_000;
  private static final SummaryRules RULES =
      new SummaryRules(
          List.of(PeriodUnit.MINUTE),
          ZoneId.of("Europe/Berlin"),
          Duration.ofSeconds(2),
          Duration.ofSeconds(4),
          Duration.ofHours(8),
          CutPoints.WRIST);

  private static KeyedOneInputStreamOperatorTestHarness<StreamId, Result, Bout> bouts()
      throws Exception {
    var harness =
        new KeyedOneInputStreamOperatorTestHarness<StreamId, Result, Bout>(
            new KeyedProcessOperator<>(new BoutFunction(RULES)),
            Result::stream,
            new StreamIdSerializer().typeInformation());
    harness.setStateBackend(new HashMapStateBackend());
    return harness;
  }

  private static KeyedTwoInputStreamOperatorTestHarness<String, Stint, Replacement, Summary>
      summaries(boolean rocksDb) throws Exception {
    var harness =
        new KeyedTwoInputStreamOperatorTestHarness<String, Stint, Replacement, Summary>(
            new SummaryOperator(RULES, (subjects, earlier) -> {}, SubjectSource.NONE),
            Stint::subject,
            Replacement::subject,
            Types.STRING);
    harness.setStateBackend(
        rocksDb ? new EmbeddedRocksDBStateBackend() : new HashMapStateBackend());
    return harness;
  }

  private static void play(
      OneInputStreamOperatorTestHarness<Result, Bout> harness, String subject, long from, long to)
      throws Exception {
    for (long second = from; second <= to; second++) {
      harness.processElement(
          new Activity(
              new StreamId(subject, ""),
              "m",
              second * SECOND,
              "walk",
              0.5,
              null,
              List.of(),
              Map.of()),
          0);
    }
  }

  private static Bout walk(String subject, long from, long to) {
    return new Bout(
        new StreamId(subject, ""),
        "m",
        "walk",
        from * SECOND,
        to * SECOND,
        0.5,
        null,
        Totals.NONE,
        false);
  }

  private static Stint stint(long from, long to) {
    return new Stint(
        new StreamId("s", ""),
        "",
        "walk",
        from * SECOND,
        to * SECOND,
        null,
        true,
        Totals.NONE,
        Epochs.NONE,
        Wear.WORN,
        Traits.NONE,
        false);
  }

  private static void pass(AbstractStreamOperatorTestHarness<?> harness, int steps, long stepMillis)
      throws Exception {
    for (int i = 0; i < steps; i++) {
      harness.setProcessingTime(harness.getProcessingTime() + stepMillis);
    }
  }

  @Test
  void aSilentStreamClosesWhileOneOnAnotherClockGoesOnAndBothAreForgottenInTheEnd()
      throws Exception {
    try (var harness = bouts()) {
      harness.open();
      play(harness, "quiet", 9000, 9010);
      for (int second = 0; second < 5; second++) {
        assertThat(harness.extractOutputValues()).isEmpty();
        play(harness, "busy", second, second);
        pass(harness, 1, 1000);
      }
      assertThat(harness.extractOutputValues()).containsExactly(walk("quiet", 9000, 9010));
      assertThat(harness.getSideOutput(BoutFunction.STINTS))
          .extracting(StreamRecord::getValue)
          .containsExactly(
              new Stint(
                  new StreamId("quiet", ""),
                  "m",
                  "walk",
                  9000 * SECOND,
                  9010 * SECOND,
                  null,
                  true,
                  Totals.NONE,
                  Epochs.NONE,
                  Wear.WORN,
                  Traits.NONE,
                  false));

      pass(harness, (int) BoutFunction.MEMORY.toHours() + 12, HOUR_MILLIS);
      assertThat(
              harness.numKeyedStateEntries()
                  + harness.numProcessingTimeTimers()
                  + harness.numEventTimeTimers())
          .isZero();
    }
  }

  @Test
  void aJobThatWasStoppedForHoursDoesNotCutABout() throws Exception {
    OperatorSubtaskState saved;
    try (var harness = bouts()) {
      harness.open();
      play(harness, "s", 0, 10);
      saved = harness.snapshot(1, 0);
    }
    try (var harness = bouts()) {
      harness.initializeState(saved);
      harness.open();
      pass(harness, 1, 5 * HOUR_MILLIS);
      play(harness, "s", 11, 20);
      harness.processWatermark(Long.MAX_VALUE);
      assertThat(harness.extractOutputValues()).containsExactly(walk("s", 0, 20));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSummaryIsCorrectedAfterARestoreUntilItIsSealed(boolean rocksDb) throws Exception {
    OperatorSubtaskState saved;
    try (var harness = summaries(rocksDb)) {
      harness.open();
      harness.processElement1(stint(0, 10), 0);
      saved = harness.snapshot(1, 0);
    }
    try (var harness = summaries(rocksDb)) {
      harness.initializeState(saved);
      harness.open();
      // Days pass before the job is back, and what came meanwhile still counts.
      pass(harness, 1, 100 * HOUR_MILLIS);
      harness.processElement1(stint(20, 25), 0);
      assertThat(harness.extractOutputValues())
          .extracting(Summary::revision, Summary::noDataMicros)
          .containsExactly(tuple(2, 45 * SECOND));

      pass(harness, 10, HOUR_MILLIS);
      harness.processElement1(stint(30, 35), 0);
      assertThat(harness.extractOutputValues()).hasSize(1);
      assertThat(harness.getSideOutput(SummaryOperator.TOO_LATE))
          .extracting(StreamRecord::getValue)
          .containsExactly(stint(30, 35));

      pass(harness, 1, 2 * HOUR_MILLIS);
      assertThat(harness.numProcessingTimeTimers()).isZero();
    }
  }
}
