package io.kinestream.models.spi;

import org.jspecify.annotations.Nullable;

/**
 * A stage that learns something of a wearer or a device which outlasts gaps, idle spells and
 * changes of model. Every stage that names the same topic must give its values the same meaning.
 */
public interface LearningStage extends StatefulStage {
  /**
   * What has been learnt. The array is not changed afterwards.
   *
   * @param timeMicros the time of the newest sample that it may rest on
   */
  record Lesson(long timeMicros, float[] values) {}

  /** What is learnt, in a word that is part of the savepoint format. */
  String topic();

  /** What a state has learnt, or null if nothing. */
  @Nullable Lesson learnt(StageState state);

  /** Gives a state that has learnt nothing what the stream had learnt before. */
  void recall(StageState state, Lesson lesson);
}
