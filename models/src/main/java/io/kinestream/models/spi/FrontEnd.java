package io.kinestream.models.spi;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Segment;

/** Turns samples into one feature vector a hop. */
public interface FrontEnd extends StatefulStage {
  /** The features in a window. */
  int width();

  /** The time from one window to the next. */
  double hopSeconds();

  /**
   * Takes the next finite samples and adds each window that they complete. The windows must not
   * depend on how the samples are divided among calls.
   */
  void push(StageState state, Frames samples, Frames.Builder windows);

  /** How many of the last features are for the decoder, which finds them after the scores. */
  default int decoderFeatures() {
    return 0;
  }

  /** How much a scorer should magnify a feature once it is standardised. */
  default float emphasis(int feature) {
    return 1;
  }

  /** As {@link #windows}, but it may leave out the windows that end on an unlabelled sample. */
  default Segment labelledWindows(Segment segment) {
    return windows(segment);
  }

  /** The windows of a whole segment, exactly as a stream would get them, with their labels. */
  default Segment windows(Segment segment) {
    Frames samples = segment.frames();
    double seconds = (samples.timesMicros()[samples.count() - 1] - samples.timesMicros()[0]) / 1e6;
    Frames.Builder windows = new Frames.Builder(width(), (int) (1.03 * seconds / hopSeconds()) + 2);
    push(start(), samples, windows);
    return segment.labelling(windows.build());
  }
}
