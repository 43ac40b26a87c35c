package io.kinestream.evaluation.metrics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/** The counts behind every {@link Figure}. Those of recordings add up to a subject's, and so on. */
public final class Scorecard {
  final Confusion samples = new Confusion();
  final Confusion byWrittenLabel = new Confusion();
  final Confusion windows = new Confusion();
  final Mean steadyErrors = new Mean();
  final Mean transitionalErrors = new Mean();
  final Calibration calibration = new Calibration();
  final List<Long> latenciesMicros = new ArrayList<>();
  final Mean boutsSettled = new Mean();
  final Mean samplesPerDecision = new Mean();
  final Mean samplesPerTransition = new Mean();
  final Mean windowsPerTransition = new Mean();
  final List<Long> leadsMicros = new ArrayList<>();
  double labelledSeconds;
  double steppingSeconds;
  long intentFalseAlarms;
  long stayFalseAlarms;

  private final Map<ChangeTally.Kind, ChangeTally> changes = new TreeMap<>();
  private final Map<String, IntentTally> intentsBySide = new TreeMap<>();
  private final IntentTally stay = new IntentTally();

  public void addAll(Scorecard other) {
    samples.addAll(other.samples);
    byWrittenLabel.addAll(other.byWrittenLabel);
    windows.addAll(other.windows);
    steadyErrors.addAll(other.steadyErrors);
    transitionalErrors.addAll(other.transitionalErrors);
    calibration.addAll(other.calibration);
    latenciesMicros.addAll(other.latenciesMicros);
    boutsSettled.addAll(other.boutsSettled);
    samplesPerDecision.addAll(other.samplesPerDecision);
    samplesPerTransition.addAll(other.samplesPerTransition);
    windowsPerTransition.addAll(other.windowsPerTransition);
    leadsMicros.addAll(other.leadsMicros);
    labelledSeconds += other.labelledSeconds;
    steppingSeconds += other.steppingSeconds;
    intentFalseAlarms += other.intentFalseAlarms;
    stayFalseAlarms += other.stayFalseAlarms;
    stay.addAll(other.stay);
    other.changes.forEach((kind, tally) -> changes(kind).addAll(tally));
    other.intentsBySide.forEach((side, tally) -> intents(side).addAll(tally));
  }

  /** Each labelled sample against the newest decision at its time. */
  public Confusion samples() {
    return samples;
  }

  /** The live answers for each label as the data writes it, judged or not. */
  public Confusion byWrittenLabel() {
    return byWrittenLabel;
  }

  /** Each decision against the label at its time. */
  public Confusion windows() {
    return windows;
  }

  public Calibration calibration() {
    return calibration;
  }

  public Map<ChangeTally.Kind, ChangeTally> changesByKind() {
    return Collections.unmodifiableMap(changes);
  }

  /** The intents at the events of one leg, as their records name it. */
  public IntentTally intents(String side) {
    return intentsBySide.computeIfAbsent(side, name -> new IntentTally());
  }

  public IntentTally intents() {
    IntentTally all = new IntentTally();
    intentsBySide.values().forEach(all::addAll);
    return all;
  }

  /** The newest activity at each intent, judged as if it were that intent. */
  public IntentTally stay() {
    return stay;
  }

  /** The labelled changes that both the intents and a transition record announced. */
  public int changesWithLead() {
    return leadsMicros.size();
  }

  ChangeTally changes(ChangeTally.Kind kind) {
    return changes.computeIfAbsent(kind, key -> new ChangeTally());
  }

  ChangeTally changes() {
    ChangeTally all = new ChangeTally();
    changes.values().forEach(all::addAll);
    return all;
  }

  static double medianMillis(List<Long> micros) {
    return new Median().evaluate(micros.stream().mapToDouble(Long::doubleValue).toArray()) / 1000;
  }
}
