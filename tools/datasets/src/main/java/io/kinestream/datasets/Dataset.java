package io.kinestream.datasets;

import io.kinestream.models.signal.Recording;
import java.util.List;

/** Recordings, and how their files were understood. */
public final class Dataset {
  private final List<Recording> recordings;
  private final Reading reading;

  Dataset(List<Recording> recordings, Reading reading) {
    this.recordings = List.copyOf(recordings);
    this.reading = reading;
  }

  /** The recordings, of which there is at least one, in the order of their files' names. */
  public List<Recording> recordings() {
    return recordings;
  }

  /** The formats found, in words. */
  public List<String> formats() {
    return List.copyOf(reading.formats);
  }

  /** A channel's unit after any conversion, or an empty string if the files give none. */
  public String unitOf(String channel) {
    return reading.channels.unitOf(channel);
  }

  /** What was assumed, as sentences. Reading the recordings may add more. */
  public List<String> assumptions() {
    return reading.assumptions();
  }
}
