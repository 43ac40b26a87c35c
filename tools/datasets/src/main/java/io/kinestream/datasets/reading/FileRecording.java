package io.kinestream.datasets.reading;

import io.kinestream.datasets.source.Source;
import io.kinestream.models.signal.Recording;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;

/** A recording, with what its files say beside the samples and labels. */
public interface FileRecording extends Recording {
  /** Its first file; empty if its layout gives a file's path no meaning. */
  Optional<Source> source();

  /** The make, model and serial number, as far as the files give them; else the format in words. */
  String device();

  /** The zone of its clock, if it has one apart from the options' zone of dates. */
  default Optional<ZoneId> zone() {
    return Optional.empty();
  }

  /** The unit in which its files count time, and so perhaps a table of labels beside them. */
  default ClockUnit clockUnit() {
    return ClockUnit.SECONDS;
  }

  /** The gait events that its files list, in order of time. */
  default List<Trigger> triggers() {
    return List.of();
  }
}
