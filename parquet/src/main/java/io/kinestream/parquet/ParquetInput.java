package io.kinestream.parquet;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.api.PrimitiveConverter;

/** Reads the footer and the columns of a Parquet file. */
final class ParquetInput {
  /** So that a damaged length cannot exhaust the heap. */
  static final int MAX_PART_BYTES = 256 << 20;

  private final ByteRanges file;
  private final FileMetaData footer;

  ParquetInput(ByteRanges file) throws IOException {
    this.file = file;
    byte[] end = file.size() < 12 ? new byte[8] : file.read(file.size() - 8, 8);
    if (!new String(end, 4, 4, StandardCharsets.US_ASCII).equals(ParquetOutput.MAGIC)) {
      throw new IOException("it is not Parquet, or is cut short");
    }
    int length = BytesUtils.readIntLittleEndian(end, 0);
    footer = Util.readFileMetaData(part(file.size() - 8 - length, length));
  }

  /** Empty also if another program has written the file again, and has copied what it said. */
  Optional<String> metadata(String key) {
    return isOurs() && footer.isSetKey_value_metadata()
        ? footer.getKey_value_metadata().stream()
            .filter(entry -> entry.getKey().equals(key))
            .findFirst()
            .map(KeyValue::getValue)
        : Optional.empty();
  }

  boolean isOurs() {
    return ParquetOutput.WRITER.equals(footer.getCreated_by());
  }

  /** The root, and then each field before its own fields. */
  List<SchemaElement> schema() {
    return footer.getSchema();
  }

  List<RowGroup> groups() {
    return footer.getRow_groups();
  }

  /** Whether a column of whole numbers may have one between two bounds, which count. */
  static boolean reaches(RowGroup group, String name, long least, long most) throws IOException {
    var range = chunk(group, name).getStatistics();
    return BytesUtils.bytesToLong(range.getMax_value()) >= least
        && BytesUtils.bytesToLong(range.getMin_value()) <= most;
  }

  ColumnReader column(RowGroup group, String name, ColumnType type) throws IOException {
    ColumnMetaData chunk = chunk(group, name);
    if (chunk.getType() != type.stored || chunk.getNum_values() != group.getNum_rows()) {
      throw damaged();
    }
    return column(chunk, type.descriptor(name));
  }

  /** Its methods throw {@link UncheckedIOException} if a later page cannot be read. */
  ColumnReader column(ColumnMetaData chunk, ColumnDescriptor column) throws IOException {
    return new ColumnReaderImpl(
        column, new ChunkPages(file, chunk), new PrimitiveConverter() {}, null);
  }

  static IOException damaged() {
    return new IOException("it is damaged");
  }

  private static ColumnMetaData chunk(RowGroup group, String name) throws IOException {
    return group.getColumns().stream()
        .map(ColumnChunk::getMeta_data)
        .filter(chunk -> chunk.getPath_in_schema().equals(List.of(name)))
        .findFirst()
        .orElseThrow(ParquetInput::damaged);
  }

  private InputStream part(long offset, long length) throws IOException {
    if (offset < 0 || length < 0 || length > MAX_PART_BYTES || offset > file.size() - length) {
      throw damaged();
    }
    return new ByteArrayInputStream(file.read(offset, (int) length));
  }
}
