package io.kinestream.parquet;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/**
 * Any program's Parquet table as CSV in UTF-8, made as it is read. A struct's fields are columns
 * such as {@code value.x}, and a list's cells are empty.
 */
public final class ParquetText extends InputStream {
  private static final int BATCH_CHARS = 1 << 14;

  /** A column. One inside a list has no descriptor. */
  private record Leaf(List<String> path, @Nullable ColumnDescriptor descriptor, CellWriter cells) {}

  private final ParquetInput parquet;
  private final Iterator<RowGroup> groups;
  private final List<Leaf> leaves = new ArrayList<>();
  private final List<@Nullable ColumnReader> readers = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();
  private ByteBuffer batch;
  private long rowsLeft;

  /**
   * Reads a file's footer.
   *
   * @throws IOException with a cause that can follow "cannot be read:", as do the other methods
   */
  public ParquetText(ByteRanges file) throws IOException {
    try {
      parquet = new ParquetInput(file);
      groups = parquet.groups().iterator();
      Iterator<SchemaElement> fields = parquet.schema().iterator();
      addFields(fields.next(), fields, List.of(), 0, false);
    } catch (RuntimeException e) {
      throw SampleFile.damaged(e);
    }
    for (Leaf leaf : leaves) {
      CellWriter.quote(String.join(".", leaf.path), text.append(text.isEmpty() ? "" : ","));
    }
    batch = ByteBuffer.wrap(text.append('\n').toString().getBytes(StandardCharsets.UTF_8));
  }

  private void addFields(
      SchemaElement parent,
      Iterator<SchemaElement> fields,
      List<String> above,
      int optionals,
      boolean listed) {
    for (int child = 0; child < parent.getNum_children(); child++) {
      SchemaElement field = fields.next();
      List<String> path = Stream.concat(above.stream(), Stream.of(field.getName())).toList();
      int depth = optionals + (field.getRepetition_type() == FieldRepetitionType.REQUIRED ? 0 : 1);
      boolean inList = listed || field.getRepetition_type() == FieldRepetitionType.REPEATED;
      if (field.getNum_children() > 0) {
        addFields(field, fields, path, depth, inList);
        continue;
      }
      PrimitiveTypeName type =
          field.getType() == Type.BYTE_ARRAY
              ? PrimitiveTypeName.BINARY
              : PrimitiveTypeName.valueOf(field.getType().name());
      ColumnDescriptor descriptor =
          new ColumnDescriptor(
              path.toArray(String[]::new),
              Types.optional(type).length(field.getType_length()).named(field.getName()),
              0,
              depth);
      leaves.add(new Leaf(path, inList ? null : descriptor, new CellWriter(field)));
    }
  }

  @Override
  public int read() throws IOException {
    return fill() ? batch.get() & 0xff : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (!fill()) {
      return -1;
    }
    int count = Math.min(length, batch.remaining());
    batch.get(into, offset, count);
    return count;
  }

  private boolean fill() throws IOException {
    if (!batch.hasRemaining()) {
      text.setLength(0);
      try {
        while (text.length() < BATCH_CHARS && (rowsLeft > 0 || nextGroup())) {
          writeRow();
        }
      } catch (RuntimeException e) {
        throw SampleFile.damaged(e);
      }
      batch = ByteBuffer.wrap(text.toString().getBytes(StandardCharsets.UTF_8));
    }
    return batch.hasRemaining();
  }

  private boolean nextGroup() throws IOException {
    while (groups.hasNext()) {
      RowGroup group = groups.next();
      rowsLeft = group.getNum_rows();
      if (rowsLeft > 0) {
        readers.clear();
        for (int column = 0; column < leaves.size(); column++) {
          ColumnDescriptor descriptor = leaves.get(column).descriptor;
          ColumnMetaData chunk = group.getColumns().get(column).getMeta_data();
          if (descriptor != null && chunk.getNum_values() != rowsLeft) {
            throw ParquetInput.damaged();
          }
          readers.add(descriptor == null ? null : parquet.column(chunk, descriptor));
        }
        return true;
      }
    }
    return false;
  }

  private void writeRow() {
    for (int column = 0; column < leaves.size(); column++) {
      ColumnReader reader = readers.get(column);
      if (reader != null) {
        if (reader.getCurrentDefinitionLevel() == reader.getDescriptor().getMaxDefinitionLevel()) {
          leaves.get(column).cells.write(reader, text);
        }
        reader.consume();
      }
      text.append(column + 1 < leaves.size() ? ',' : '\n');
    }
    rowsLeft--;
  }
}
