package io.kinestream.models.spi;

import io.kinestream.models.signal.Frames;
import org.jspecify.annotations.Nullable;

/** Decides when the activity has changed. */
public interface TransitionRecognizer extends StatefulStage {
  /** A change between two labels. */
  record Change(int from, int to, long onsetMicros, double confidence) {}

  /** Takes one row of scores and the decoder's answer to it, if it gave one. */
  @Nullable Change observe(StageState state, Frames scores, int row, @Nullable Decision decision);
}
