package io.kinestream.datasets.exports;

import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.datasets.samples.TableLayout;
import io.kinestream.datasets.source.Source;
import io.kinestream.datasets.table.Columns;
import io.kinestream.datasets.table.FileHead;
import io.kinestream.datasets.table.TableForm;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Other programs' Parquet files. Spark, Dask and Arrow write one table as a folder of parts. */
public final class ParquetParts implements TableLayout {
  private static final Pattern PART = Pattern.compile("part[-.]\\d+.*|\\p{XDigit}{32}-\\d+");

  /** The columns by which one subject's rows may be divided among folders. */
  private static final Pattern WITHIN_SUBJECT =
      Pattern.compile(
          "year|month|week|day|date|dt|ds|hour|(session|trial|sensor|site|study|project).*");

  @Override
  public @Nullable TableForm formOf(FileHead head, ReadOptions options) {
    Source source = head.source();
    if (!source.isParquet()) {
      return null;
    }
    TableForm form = new TableForm("Parquet");
    // A column that the table is partitioned by is only in the folders' names, as subject=p01.
    List<String> values = new ArrayList<>();
    for (String folder : source.folder().split("/", -1)) {
      String[] partition = folder.split("=", 2);
      String column = NameMatching.plain(partition[0]);
      if (partition.length == 1 && PART.matcher(source.stem()).matches()) {
        form.subject = source.extensions().removeFrom(folder);
      } else if (partition.length == 2 && Columns.SUBJECTS.contains(column)) {
        form.subject = partition[1];
        return form;
      } else if (partition.length == 2 && !WITHIN_SUBJECT.matcher(column).matches()) {
        values.add(partition[1]);
      }
    }
    form.subject = values.isEmpty() ? form.subject : String.join("/", values);
    return form;
  }
}
