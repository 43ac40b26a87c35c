package io.kinestream.evaluation.metrics;

import io.kinestream.models.Activity;
import io.kinestream.models.Intent;
import io.kinestream.models.Result;
import io.kinestream.models.Transition;
import io.kinestream.models.signal.LabelTrack;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;

/** Scores the results of one recording. docs/evaluation.md defines each figure. */
public final class Judge {
  static final long STALE_MICROS = 5_000_000;
  static final long EARLY_MICROS = 1_000_000;
  static final long LATE_MICROS = 2_000_000;
  private static final int WINDOWS_IN_A_ROW = 10;

  /**
   * What scoring needs to know beside the results.
   *
   * @param marginMicros how near a bout's edge a decision counts as transitional
   * @param rateHz the model's rate
   * @param hopSeconds the time from one of the model's windows to the next
   */
  public record Scales(long marginMicros, double rateHz, double hopSeconds) {}

  private record Change(long timeMicros, ChangeTally.Kind kind) {}

  private final Truth truth;
  private final LongPredicate heldOut;
  private final Scales scales;
  private final Scorecard scorecard = new Scorecard();
  private final List<IntentJudge.Announced> announced = new ArrayList<>();

  private Judge(Truth truth, LongPredicate heldOut, Scales scales) {
    this.truth = truth;
    this.heldOut = heldOut;
    this.scales = scales;
  }

  /**
   * Scores results, which may be in any order.
   *
   * @param heldOut the sample times that count
   */
  public static Scorecard score(
      Truth truth, List<Result> results, LongPredicate heldOut, Scales scales) {
    Judge judge = new Judge(truth, heldOut, scales);
    List<Activity> decisions = judge.during(results, Activity.class);
    judge.samples(decisions);
    judge.windows(decisions);
    judge.transitions(judge.during(results, Transition.class));
    List<Intent> intents = judge.during(results, Intent.class);
    if (!intents.isEmpty()) {
      new IntentJudge(truth, judge::counts, judge.scorecard, intents)
          .score(decisions, judge.announced);
    }
    return judge.scorecard;
  }

  /** The answer that someone watching the stream would have seen, wherever it changed. */
  public static LabelTrack watched(Truth truth, List<Result> results) {
    List<Activity> decisions = during(truth, results, Activity.class);
    LabelTrack.Builder track = new LabelTrack.Builder();
    watch(
        truth,
        decisions,
        (answer, row) -> track.mark(truth.time(row), truth.graded(truth.label(row), answer)));
    return track.build();
  }

  private static void watch(Truth truth, List<Activity> decisions, ObjIntConsumer<String> answers) {
    int next = 0;
    for (int row = 0; row < truth.samples(); row++) {
      long time = truth.time(row);
      while (next < decisions.size()
          && decisions.get(next).timeMicros() <= time + Truth.CLOCK_SLACK_MICROS) {
        next++;
      }
      boolean fresh = next > 0 && time - decisions.get(next - 1).timeMicros() <= STALE_MICROS;
      answers.accept(fresh ? decisions.get(next - 1).activity() : Confusion.NO_ANSWER, row);
    }
  }

  private <T extends Result> List<T> during(List<Result> results, Class<T> type) {
    return during(truth, results, type);
  }

  private static <T extends Result> List<T> during(
      Truth truth, List<Result> results, Class<T> type) {
    return results.stream()
        .filter(type::isInstance)
        .map(type::cast)
        .filter(result -> truth.covers(result.timeMicros()))
        .sorted(Comparator.comparingLong(Result::timeMicros))
        .toList();
  }

  private boolean counts(int row) {
    return !truth.label(row).isEmpty() && heldOut.test(truth.time(row));
  }

  private boolean isRight(String label, String answer) {
    return truth.graded(label, answer).equals(label);
  }

  private void samples(List<Activity> decisions) {
    watch(
        truth,
        decisions,
        (answer, row) -> {
          if (counts(row)) {
            scorecard.samples.add(truth.label(row), truth.graded(truth.label(row), answer), 1);
          }
          if (!truth.written(row).isEmpty() && heldOut.test(truth.time(row))) {
            scorecard.byWrittenLabel.add(truth.written(row), answer, 1);
          }
        });
    scorecard.labelledSeconds =
        (truth.endMicros() - truth.startMicros())
            / 1e6
            * scorecard.samples.total()
            / truth.samples();
  }

  private void windows(List<Activity> decisions) {
    int next = 0;
    for (Truth.Bout bout : truth.bouts()) {
      int inARow = 0;
      long latency = -1;
      for (; next < decisions.size(); next++) {
        Activity decision = decisions.get(next);
        int row = truth.rowOf(decision.timeMicros());
        if (truth.time(row) >= bout.endMicros()) {
          break;
        }
        boolean right =
            truth.time(row) >= bout.startMicros() && isRight(bout.label(), decision.activity());
        inARow = right ? inARow + 1 : 0;
        if (inARow == WINDOWS_IN_A_ROW && latency < 0) {
          latency = truth.time(row) - bout.startMicros();
        }
        if (counts(row)) {
          window(decision, bout, truth.time(row));
          long gap =
              next == 0
                  ? Long.MAX_VALUE
                  : decision.timeMicros() - decisions.get(next - 1).timeMicros();
          if (gap <= STALE_MICROS) {
            scorecard.samplesPerDecision.add(gap / 1e6 * scales.rateHz);
          }
        }
      }
      if (heldOut.test(bout.startMicros())) {
        scorecard.boutsSettled.add(latency >= 0);
        if (latency >= 0) {
          scorecard.latenciesMicros.add(latency);
        }
      }
    }
  }

  private void window(Activity decision, Truth.Bout bout, long time) {
    boolean right = isRight(bout.label(), decision.activity());
    scorecard.windows.add(bout.label(), truth.graded(bout.label(), decision.activity()), 1);
    boolean nearStart =
        bout.startMicros() > truth.startMicros() && time - bout.startMicros() < scales.marginMicros;
    boolean nearEnd =
        bout.endMicros() <= truth.endMicros() && bout.endMicros() - time <= scales.marginMicros;
    (nearStart || nearEnd ? scorecard.transitionalErrors : scorecard.steadyErrors).add(!right);
    // The confidence of an unknown answer belongs to a label that was withheld.
    if (right || !decision.activity().equals(Activity.UNKNOWN)) {
      scorecard.calibration.add(decision.confidence(), right);
    }
  }

  private void transitions(List<Transition> records) {
    List<Change> open = new ArrayList<>();
    List<Truth.Bout> bouts = truth.bouts();
    for (int i = 1; i < bouts.size(); i++) {
      if (bouts.get(i - 1).endMicros() == bouts.get(i).startMicros()
          && Collections.disjoint(
              truth.rightAnswers(bouts.get(i - 1).label()),
              truth.rightAnswers(bouts.get(i).label()))) {
        open.add(
            new Change(
                bouts.get(i).startMicros(),
                new ChangeTally.Kind(bouts.get(i - 1).label(), bouts.get(i).label())));
      }
    }
    for (Transition record : records) {
      long time = record.timeMicros();
      ChangeTally.Kind kind = new ChangeTally.Kind(record.from(), record.to());
      Change hit =
          open.stream()
              .filter(
                  change ->
                      time - change.timeMicros >= -EARLY_MICROS
                          && time - change.timeMicros <= LATE_MICROS
                          && isRight(change.kind.from(), record.from())
                          && isRight(change.kind.to(), record.to()))
              .findFirst()
              .orElse(null);
      boolean counted = counts(truth.rowOf(time));
      // Where the label is one of several, a change between those may be real.
      boolean possible =
          Stream.of(time - LATE_MICROS, time, time + EARLY_MICROS)
              .map(near -> truth.label(truth.rowOf(near)))
              .anyMatch(
                  label ->
                      !kind.from().equals(kind.to())
                          && isRight(label, kind.from())
                          && isRight(label, kind.to()));
      if (hit != null) {
        open.remove(hit);
        if (heldOut.test(hit.timeMicros)) {
          scorecard.changes(hit.kind).hit(time - hit.timeMicros);
          announced.add(new IntentJudge.Announced(hit.timeMicros, hit.kind.to(), time));
        }
      } else if (counted
          && !possible
          && truth.isLabelled(time - LATE_MICROS, time + EARLY_MICROS)) {
        scorecard.changes(kind).falseAlarm();
      }
      if (counted) {
        double seconds = (time - record.onsetMicros()) / 1e6;
        scorecard.samplesPerTransition.add(1 + Math.rint(seconds * scales.rateHz));
        scorecard.windowsPerTransition.add(1 + Math.rint(seconds / scales.hopSeconds));
      }
    }
    open.stream()
        .filter(change -> heldOut.test(change.timeMicros))
        .forEach(change -> scorecard.changes(change.kind).miss());
  }
}
