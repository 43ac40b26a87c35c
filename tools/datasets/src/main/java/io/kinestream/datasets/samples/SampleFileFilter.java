package io.kinestream.datasets.samples;

import io.kinestream.datasets.labels.LabelSpans;
import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.reading.DataFiles;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.table.Columns;
import io.kinestream.datasets.table.Table;
import io.kinestream.models.InputException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Tells tables of samples from the label files, notes and empty files that lie among them. */
final class SampleFileFilter {
  private final Reading reading;
  private final boolean single;
  private final List<Source> labelFiles;

  SampleFileFilter(DataFiles data) {
    reading = data.reading;
    single = data.isSingle();
    labelFiles = data.labelFiles;
  }

  /**
   * A file's columns, or null if it is something that may lie among recordings without being one.
   */
  @Nullable Columns open(Source source, boolean besideExport) {
    boolean maybeProse =
        !single
            && (source.sheet() != null
                || (source.name().toLowerCase(Locale.ROOT).endsWith(".txt")
                    && !source.name().startsWith("HuGaDB")));
    Table table;
    try {
      table = Table.of(source, reading.options);
    } catch (InputException e) {
      if (!maybeProse && !besideExport) {
        throw e;
      }
      reading.warn("A file was left out. " + e.getMessage());
      return null;
    }
    if (table != null && LabelSpans.fits(table) && !single) {
      labelFiles.add(source);
      return null;
    }
    if (besideExport && source.stem().equals("Annotation")) {
      return null;
    }
    if (besideExport
        && (table == null || table.findAny(Columns.SUBJECTS) < 0 || table.sample.size() < 2)) {
      if (table == null
          || table.sample.size() < 2
          || table.find("seconds_elapsed") >= 0
          || source.folder().endsWith("/meta")) {
        reading.assume(source.name() + " is not a motion sensor's file, and is left out.");
      } else {
        reading.warn(
            source
                + " lies among files named after sensors, but is not one of them, and was left out.");
      }
      return null;
    }
    if (table == null || table.sample.stream().allMatch(row -> row.numbers() == 0)) {
      String problem = source + (table == null ? " is empty" : " has no rows of numbers");
      if (single
          || (reading.options.skipUnreadable
              && !maybeProse
              && SensorFile.of(source.stem()) == null)) {
        throw new InputException(problem + ".");
      }
      if (maybeProse || SensorFile.of(source.stem()) != null) {
        reading.assume(problem + ", and is left out.");
      } else {
        reading.warn(problem + ", and was left out.");
      }
      return null;
    }
    Columns columns = new Columns(table, reading);
    if (!single && source.sheet() != null && columns.time < 0 && reading.options.rateHz == 0) {
      reading.warn(source + " has no time column, and was left out.");
      return null;
    }
    if (maybeProse
        && (columns.channels.isEmpty()
            || 2 * table.sample.stream().filter(row -> row.numbers() > 0).count()
                < table.sample.size())) {
      reading.assume(source + " is not a table of samples, and is left out.");
      return null;
    }
    if (columns.channels.isEmpty()) {
      throw table.headerError(
          "no column holds a sensor's numbers. The columns are "
              + NameMatching.some(table.titles)
              + ".");
    }
    table.noteGuesses(reading);
    return columns;
  }
}
