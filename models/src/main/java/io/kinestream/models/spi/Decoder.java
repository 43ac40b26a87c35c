package io.kinestream.models.spi;

import io.kinestream.models.signal.Frames;
import org.jspecify.annotations.Nullable;

/** Decides the activity from the scores so far. */
public interface Decoder extends StatefulStage {
  /** Takes one row of scores. Returns null if it has nothing to say for this window. */
  @Nullable Decision decode(StageState state, Frames scores, int row);
}
