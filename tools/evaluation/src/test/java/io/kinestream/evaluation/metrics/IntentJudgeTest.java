package io.kinestream.evaluation.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.datasets.reading.Trigger;
import io.kinestream.models.Activity;
import io.kinestream.models.Intent;
import io.kinestream.models.Packet;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.spi.GaitEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

class IntentJudgeTest {
  private static final StreamId STREAM = new StreamId("s", "a");
  private static final Judge.Scales SCALES = new Judge.Scales(500_000, 10, 0.1);
  private static final Offset<Double> EXACT = Offset.offset(1e-9);

  /** Ten seconds of each at 10 Hz. */
  private static final Truth WALK_THEN_CLIMB =
      Truth.of(
          List.of(new Packet(STREAM, 0, 10, List.of("x"), new float[200])),
          new LabelTrack(
              List.of(new LabelTrack.Mark(0, "walk"), new LabelTrack.Mark(10_000_000, "climb"))));

  private static Intent intent(int millis, String activity, String horizon) {
    return new Intent(STREAM, "m", 1000L * millis, "toe_off", "left", activity, 1, horizon);
  }

  /**
   * Activities that change 600 ms late, their transition, and an intent every 250 ms from 1 s to 16
   * s.
   */
  private static Scorecard score(Truth truth, IntFunction<String> intentAtMillis) {
    List<Result> results = new ArrayList<>();
    for (int millis = 0; millis < 20_000; millis += 100) {
      results.add(
          new Activity(
              STREAM,
              "m",
              1000L * millis,
              millis < 10_600 ? "walk" : "climb",
              1,
              null,
              List.of(),
              Map.of()));
    }
    results.add(new Transition(STREAM, "m", 10_700_000, "walk", "climb", 10_600_000, 1));
    for (int millis = 1000; millis <= 16_000; millis += 250) {
      results.add(intent(millis, intentAtMillis.apply(millis), "step"));
    }
    return Judge.score(truth, results, time -> true, SCALES);
  }

  @Test
  void theComingStepIsJudgedBesideStayingAsNow() {
    Scorecard card =
        score(WALK_THEN_CLIMB, millis -> millis == 4000 || millis >= 10_000 ? "climb" : "walk");

    // The four steps from 9750 to 10500 are transitional, and the intents miss the first.
    assertThat(card.intents().transitionalSteps()).isEqualTo(4);
    assertThat(Figure.INTENT_TRANSITIONAL_ERROR.of(card)).isEqualTo(0.25);
    assertThat(Figure.INTENT_ERROR.of(card)).isCloseTo(2 / 61.0, EXACT);
    assertThat(Figure.STAY_TRANSITIONAL_ERROR.of(card)).isEqualTo(1);
    assertThat(Figure.STAY_STEADY_STATE_ERROR.of(card)).isZero();
    assertThat(Figure.STAY_ERROR.of(card)).isCloseTo(4 / 61.0, EXACT);
    assertThat(Figure.INTENT_LEAD_MS.of(card)).isEqualTo(700);
    // One in fifteen seconds of stepping. Coming back from it is none.
    assertThat(Figure.INTENT_FALSE_ALARMS_PER_MINUTE.of(card)).isCloseTo(4, EXACT);
    assertThat(Figure.STAY_FALSE_ALARMS_PER_MINUTE.of(card)).isZero();
  }

  @Test
  void anEarlyAnswerThatIsWithdrawnEarnsNoLead() {
    assertThat(
            Figure.INTENT_LEAD_MS.of(
                score(
                    WALK_THEN_CLIMB,
                    millis -> millis == 9500 || millis >= 11_000 ? "climb" : "walk")))
        .isEqualTo(-300);
    assertThat(score(WALK_THEN_CLIMB, millis -> "climb").changesWithLead()).isZero();
  }

  @Test
  void aStrideEndsAtTheSameLegsNextEventAndTheLastBeforeAStopCountsToo() {
    List<Result> results =
        List.of(
            intent(7500, "walk", "stride"),
            intent(8500, "climb", "stride"),
            intent(9500, "climb", "stride"));

    Scorecard card = Judge.score(WALK_THEN_CLIMB, results, time -> true, SCALES);

    assertThat(card.intents().transitionalSteps()).isOne();
    assertThat(Figure.INTENT_TRANSITIONAL_ERROR.of(card)).isZero();
    assertThat(Figure.INTENT_STEADY_STATE_ERROR.of(card)).isEqualTo(0.5);
  }

  @Test
  void triggersTakeThePlaceOfTheLabels() {
    Truth truth =
        WALK_THEN_CLIMB
            .withTriggers(
                List.of(
                    new Trigger(new GaitEvent(2_950_000, false, true), "walk", "walk"),
                    new Trigger(new GaitEvent(4_950_000, false, true), "walk", "ramp"),
                    // No intent is of the right leg, none is a heel contact, and none comes so
                    // late.
                    new Trigger(new GaitEvent(6_000_000, false, false), "walk", "walk"),
                    new Trigger(new GaitEvent(7_000_000, true, true), "walk", "walk"),
                    new Trigger(new GaitEvent(18_000_000, false, true), "climb", "climb")))
            .mapped(label -> List.of(label.equals("ramp") ? "climb" : label));

    Scorecard card = score(truth, millis -> millis == 5000 ? "climb" : "walk");

    assertThat(card.intents().confusion().total()).isEqualTo(2);
    assertThat(Figure.INTENT_ERROR.of(card)).isZero();
    assertThat(Figure.STAY_TRANSITIONAL_ERROR.of(card)).isEqualTo(1);
  }
}
