package io.kinestream.datasets.reading;

import io.kinestream.datasets.source.Extensions;
import io.kinestream.datasets.source.Source;
import java.util.List;

/** A kind of file, or a layout of files, that holds recordings. */
public interface RecordingFormat {
  /** The extensions that folders and zips are searched for. */
  Extensions extensions();

  /** Which of the files that no earlier format has claimed are this one's. */
  List<Source> claims(List<Source> unclaimed, DataFiles data);

  /**
   * Finds the recordings in the claimed files, of which there is at least one. It leaves their
   * samples unread.
   */
  List<FileRecording> read(List<Source> claimed, DataFiles data);
}
