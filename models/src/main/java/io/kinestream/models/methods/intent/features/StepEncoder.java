package io.kinestream.models.methods.intent.features;

import io.kinestream.models.signal.Channel;

/** Describes one channel over the time before a gait event. */
public interface StepEncoder {
  /** The count of features for a channel. */
  int width(Channel.Kind kind);

  /** Whether the window runs on past the event, to the sample that revealed it. */
  default boolean endsAtReport() {
    return false;
  }

  /** Writes the features of a channel's samples. */
  void encode(Channel.Kind kind, double[] samples, float[] features, int offset);
}
