package io.kinestream.study;

import static java.util.Objects.requireNonNull;

import io.kinestream.parquet.ParquetTable;
import io.kinestream.study.tables.StudyTables;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** The tables that are being written, by their {@link StudyFolder} names. */
final class OpenTables implements Closeable {
  private final StudyTables tables;
  private final Map<String, Consumer<List<@Nullable String>>> rows = new HashMap<>();
  private final List<Closeable> files = new ArrayList<>();

  OpenTables(StudyTables tables) {
    this.tables = tables;
  }

  /** Gives a table's rows to a writer from now on, as CSV. */
  void openCsv(String table, Writer out) {
    files.add(out);
    rows.put(
        table,
        row -> {
          try {
            out.write(tables.csvLine(table, row));
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  void openParquet(String table, Path file) {
    ParquetTable columns = new ParquetTable(file, tables.headingsOf(table));
    files.add(columns::close);
    rows.put(table, columns::add);
  }

  void add(String table, List<@Nullable String> row) {
    requireNonNull(rows.get(table)).accept(row);
  }

  @Override
  public void close() throws IOException {
    IOUtils.close(files.toArray(Closeable[]::new));
  }
}
