package io.kinestream.models.runtime;

import io.kinestream.models.StreamId;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.spi.Decision;
import io.kinestream.models.spi.GaitEvent;
import java.util.List;

/**
 * The next part of one stream on its way through the steps.
 *
 * @param timeline which of the stream's timelines this continues; a backlog beside live data has
 *     its own
 * @param fresh whether a new segment starts here, so that each step forgets the timeline's past
 * @param samples aligned samples, until no later step needs them
 * @param windows features before a scoring step, and scores after it
 * @param decisions the decoder's answers to those windows that it answered
 * @param events after the gait step, one event for each window
 * @param movement until decoding, a row of measures for each window, if the model has a meter
 */
public record Slice(
    StreamId stream,
    int timeline,
    boolean fresh,
    Frames samples,
    Frames windows,
    List<Decision> decisions,
    List<GaitEvent> events,
    Frames movement) {
  /** A slice with no measures of movement. */
  public Slice(
      StreamId stream,
      int timeline,
      boolean fresh,
      Frames samples,
      Frames windows,
      List<Decision> decisions,
      List<GaitEvent> events) {
    this(stream, timeline, fresh, samples, windows, decisions, events, Frames.NONE);
  }

  /** A slice of newly aligned samples. */
  public Slice(StreamId stream, int timeline, boolean fresh, Frames samples) {
    this(stream, timeline, fresh, samples, Frames.NONE, List.of(), List.of());
  }

  /** Whether later steps have nothing to do with this slice. */
  public boolean isEmpty() {
    return !fresh && samples.count() == 0 && windows.count() == 0;
  }

  Slice with(Frames newSamples, Frames newWindows) {
    return with(newSamples, newWindows, movement);
  }

  Slice with(Frames newSamples, Frames newWindows, Frames newMovement) {
    return new Slice(
        stream, timeline, fresh, newSamples, newWindows, decisions, events, newMovement);
  }
}
