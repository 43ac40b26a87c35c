package io.kinestream.models.runtime;

import java.util.List;

/**
 * The steps that aligned samples go through, in their order. This is the only place that states the
 * order: a {@link StepChain} follows it in one process, and the Flink job has an operator for each.
 */
public enum Step {
  /** Repairs bad values, makes windows and takes the measures. */
  WINDOWS("windows", Kind.STATEFUL),
  ACTIVITY_MODEL("activity-model", Kind.SCORING),
  /** Gives activities and transitions. */
  DECODER("decoder", Kind.STATEFUL),
  /** Finds gait events, and makes a window for each. */
  GAIT("gait", Kind.STATEFUL),
  INTENT_MODEL("intent-model", Kind.SCORING),
  /** Gives intents. */
  INTENTS("results", Kind.STATELESS);

  /** What a step needs of whoever runs it. */
  public enum Kind {
    /** A {@link StepState} for each stream. */
    STATEFUL,
    /** A {@link ScoreBatch}, which many streams share. */
    SCORING,
    STATELESS
  }

  public static final List<Step> ALL = List.of(values());
  public static final Step FIRST = ALL.get(0);
  public static final Step LAST = ALL.get(ALL.size() - 1);

  /** The steps up to the one that gives activities. */
  public static final List<Step> TO_ACTIVITIES = ALL.subList(0, DECODER.place() + 1);

  /** The steps after those. */
  public static final List<Step> TO_INTENTS = ALL.subList(TO_ACTIVITIES.size(), ALL.size());

  private final String operator;
  private final Kind kind;

  Step(String operator, Kind kind) {
    this.operator = operator;
    this.kind = kind;
  }

  /** The name of its Flink operator, which savepoints and metrics hold. */
  public String operator() {
    return operator;
  }

  public Kind kind() {
    return kind;
  }

  /** Its place in {@link #ALL}. */
  public int place() {
    return ALL.indexOf(this);
  }

  /** Whether a later step keeps state, and so needs a stream's slices in their order. */
  public boolean precedesState() {
    return ALL.stream().skip(place() + 1L).anyMatch(step -> step.kind == Kind.STATEFUL);
  }
}
