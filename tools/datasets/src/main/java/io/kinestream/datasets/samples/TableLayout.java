package io.kinestream.datasets.samples;

import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.reading.Trigger;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.table.Columns;
import io.kinestream.datasets.table.FileHead;
import io.kinestream.datasets.table.TableForm;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The conventions of one data set's or one product's tables, which {@link Tables} then reads. */
public interface TableLayout {
  /** What a table leaves unsaid, or null if it is not of this layout. */
  default @Nullable Preset presetOf(Columns columns, Reading reading) {
    return null;
  }

  /**
   * What a file's path and first lines tell of a table that could not be read without it, or null
   * if it is not of this layout.
   */
  default @Nullable TableForm formOf(FileHead head, ReadOptions options) {
    return null;
  }

  /** The files to read, if the layout keeps others beside them. */
  default List<Source> choose(List<Source> files, Reading reading) {
    return files;
  }

  /** The gait events that a table lists in this layout's way, in order of time. */
  default List<Trigger> triggers(TableRecording recording) {
    return List.of();
  }
}
