package io.kinestream.models.spi;

/** A stage that remembers something of each stream, all of it in a {@link StageState}. */
public interface StatefulStage extends Stage {
  /** The state at the start of a segment. */
  StageState start();
}
