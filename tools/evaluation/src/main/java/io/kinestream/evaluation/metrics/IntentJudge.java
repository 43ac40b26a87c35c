package io.kinestream.evaluation.metrics;

import io.kinestream.datasets.reading.Trigger;
import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.Intent;
import io.kinestream.models.methods.intent.gait.Horizon;
import io.kinestream.models.spi.GaitEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Scores one recording's intents, and beside them the newest activity at the same moments. */
final class IntentJudge {
  /** A labelled change that a transition record announced. */
  record Announced(long changeMicros, String to, long recordMicros) {}

  /** Consecutive events with one answer, which stands until another is given. */
  private record Run(String answer, long fromMicros, long untilMicros) {}

  /** How long before a listed event, and after it, an intent may be reported and belong to it. */
  private static final long BEFORE_TRIGGER_MICROS = 150_000;

  private static final long AFTER_TRIGGER_MICROS = 450_000;

  private final Truth truth;
  private final IntPredicate counts;
  private final Scorecard scorecard;
  private final List<Intent> intents;
  private final Horizon horizon;

  /**
   * Takes the intents in order of time.
   *
   * @param counts the samples that are judged
   */
  IntentJudge(Truth truth, IntPredicate counts, Scorecard scorecard, List<Intent> intents) {
    this.truth = truth;
    this.counts = counts;
    this.scorecard = scorecard;
    this.intents = intents;
    String name = intents.get(0).horizon();
    horizon =
        Horizon.parse(name)
            .orElseThrow(() -> new InputException("There is no horizon " + name + "."));
  }

  void score(List<Activity> decisions, List<Announced> announced) {
    List<String> foreseen = intents.stream().map(Intent::activity).toList();
    List<String> stayed = newestActivities(decisions);
    if (truth.triggers().isEmpty()) {
      stepsByLabels(stayed);
    } else {
      stepsByTriggers(stayed);
    }
    List<Run> runs = runs(foreseen);
    scorecard.intentFalseAlarms += falseAlarms(runs);
    scorecard.stayFalseAlarms += falseAlarms(runs(stayed));
    for (int i = 1; i < intents.size(); i++) {
      if (!followsStop(i) && isJudged(time(i))) {
        scorecard.steppingSeconds += (time(i) - time(i - 1)) / 1e6;
      }
    }
    announced.forEach(change -> lead(change, runs));
  }

  private long time(int intent) {
    return intents.get(intent).timeMicros();
  }

  private boolean followsStop(int intent) {
    return intent == 0 || time(intent) - time(intent - 1) > Horizon.MAX_STRIDE_MICROS;
  }

  private List<String> newestActivities(List<Activity> decisions) {
    List<String> answers = new ArrayList<>();
    int next = 0;
    for (Intent intent : intents) {
      while (next < decisions.size()
          && decisions.get(next).timeMicros() <= intent.timeMicros() + Truth.CLOCK_SLACK_MICROS) {
        next++;
      }
      boolean fresh =
          next > 0
              && intent.timeMicros() - decisions.get(next - 1).timeMicros() <= Judge.STALE_MICROS;
      answers.add(fresh ? decisions.get(next - 1).activity() : Confusion.NO_ANSWER);
    }
    return answers;
  }

  private void stepsByLabels(List<String> stayed) {
    long[] moments =
        horizon.moments(
            intents.stream().mapToLong(Intent::timeMicros).toArray(),
            intents.stream().map(intent -> List.of(intent.side(), intent.event())).toList());
    for (int i = 0; i < moments.length; i++) {
      step(i, truth.labelFrom(horizon.before(time(i))), truth.labelFrom(moments[i]), stayed);
    }
  }

  /** Judges the first intent near each listed event that is of its kind and leg. */
  private void stepsByTriggers(List<String> stayed) {
    int first = 0;
    for (Trigger trigger : truth.triggers()) {
      GaitEvent event = trigger.event();
      while (first < intents.size() && time(first) < event.timeMicros() - BEFORE_TRIGGER_MICROS) {
        first++;
      }
      IntStream.range(first, intents.size())
          .takeWhile(i -> time(i) <= event.timeMicros() + AFTER_TRIGGER_MICROS)
          .filter(
              i ->
                  intents.get(i).event().equals(event.event())
                      && intents.get(i).side().equals(event.side()))
          .findFirst()
          .ifPresent(i -> step(i, trigger.previous(), trigger.next(), stayed));
    }
  }

  private void step(int index, String before, String coming, List<String> stayed) {
    Intent intent = intents.get(index);
    if (counts.test(truth.rowOf(time(index))) && !before.isEmpty() && !coming.isEmpty()) {
      scorecard.intents(intent.side()).add(before, coming, truth.graded(coming, intent.activity()));
      scorecard.stay().add(before, coming, truth.graded(coming, stayed.get(index)));
    }
  }

  private List<Run> runs(List<String> answers) {
    List<Run> runs = new ArrayList<>();
    int first = 0;
    for (int i = 1; i <= answers.size(); i++) {
      if (i == answers.size() || followsStop(i) || !answers.get(i).equals(answers.get(first))) {
        runs.add(
            new Run(
                answers.get(first), time(first), i == answers.size() ? Long.MAX_VALUE : time(i)));
        first = i;
      }
    }
    return runs;
  }

  private long earlyMicros() {
    return Judge.EARLY_MICROS + horizon.aheadMicros();
  }

  private boolean isJudged(long time) {
    return counts.test(truth.rowOf(time))
        && truth.isLabelled(time - Judge.LATE_MICROS, time + earlyMicros());
  }

  /** Counts the new answers that are right nowhere near their time. */
  private long falseAlarms(List<Run> runs) {
    return runs.stream()
        .filter(run -> isJudged(run.fromMicros))
        .filter(
            run ->
                IntStream.rangeClosed(
                        truth.rowOf(run.fromMicros - Judge.LATE_MICROS),
                        truth.rowOf(run.fromMicros + earlyMicros()))
                    .noneMatch(row -> truth.rightAnswers(truth.label(row)).contains(run.answer)))
        .count();
  }

  /** An early answer that was withdrawn before the transition's record earns no lead. */
  private void lead(Announced change, List<Run> runs) {
    runs.stream()
        .filter(
            run ->
                run.fromMicros >= change.changeMicros - earlyMicros()
                    && run.fromMicros <= change.changeMicros + Judge.LATE_MICROS
                    && run.untilMicros > change.recordMicros
                    && truth.rightAnswers(change.to).contains(run.answer))
        .findFirst()
        .ifPresent(run -> scorecard.leadsMicros.add(change.recordMicros - run.fromMicros));
  }
}
