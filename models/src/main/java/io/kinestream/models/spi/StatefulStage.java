package io.kinestream.models.spi;

import java.util.List;

/** A stage that remembers something of each stream, all of it in a {@link StageState}. */
public interface StatefulStage extends Stage {
  /** The state at the start of a segment. */
  StageState start();

  /** The state at the start of a segment, given those that the stream's earlier segments left. */
  default StageState restart(List<StageState> earlier) {
    return start();
  }
}
