package io.kinestream.models.spi;

import io.kinestream.models.signal.Frames;
import java.util.List;

/** Finds gait events and makes one feature vector for each. */
public interface IntentFrontEnd extends StatefulStage {
  int width();

  /** The moment that the intents mean, as their records name it. */
  String horizon();

  /** The leg of an event, as its record names it. */
  String side(GaitEvent event);

  /**
   * Takes the next samples, and adds a window and an event for each event that they reveal. Neither
   * may depend on how the samples are divided among calls.
   *
   * @param decisions the decoder's answers during these samples, in order
   */
  void push(
      StageState state,
      Frames samples,
      List<Decision> decisions,
      Frames.Builder windows,
      List<GaitEvent> events);
}
