package io.kinestream.parquet;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.format.RowGroup;
import org.jspecify.annotations.Nullable;

/** Reads back the packets that a {@link SampleFileWriter} was given, once and in the same order. */
public final class SampleFile {
  private final ParquetInput parquet;
  private final SampleFooter footer;
  private final Iterator<RowGroup> groups;
  private @Nullable Rows rows;

  private SampleFile(ParquetInput parquet, SampleFooter footer) {
    this.parquet = parquet;
    this.footer = footer;
    groups = parquet.groups().iterator();
  }

  /**
   * Reads a file's footer.
   *
   * @return nothing for Parquet that is not a file of samples
   * @throws IOException with a cause that can follow "cannot be read:"
   */
  public static Optional<SampleFile> open(ByteRanges file) throws IOException {
    try {
      ParquetInput parquet = new ParquetInput(file);
      Optional<String> text = parquet.metadata(SampleFooter.KEY);
      return text.isEmpty()
          ? Optional.empty()
          : Optional.of(new SampleFile(parquet, SampleFooter.parse(text.get())));
    } catch (RuntimeException e) {
      throw damaged(e);
    }
  }

  /** Whether Kinestream wrote a file, of samples or of anything else. */
  public static boolean isOurs(ByteRanges file) throws IOException {
    try {
      return new ParquetInput(file).isOurs();
    } catch (RuntimeException e) {
      throw damaged(e);
    }
  }

  public SampleFooter footer() {
    return footer;
  }

  /** The next packet, or null after the last. */
  public @Nullable NumberedPacket next() throws IOException {
    return next(Long.MIN_VALUE, Long.MAX_VALUE);
  }

  /** The same, but it may pass over packets that have no sample between two times. */
  public @Nullable NumberedPacket next(long fromMicros, long toMicros) throws IOException {
    try {
      while (rows == null || rows.left == 0) {
        rows = null;
        if (!groups.hasNext()) {
          return null;
        }
        RowGroup group = groups.next();
        if (ParquetInput.reaches(group, SampleFileWriter.TIME, fromMicros, toMicros)) {
          rows = new Rows(group);
        }
      }
      return rows.packet();
    } catch (RuntimeException e) {
      throw damaged(e);
    }
  }

  static IOException damaged(RuntimeException cause) {
    return cause instanceof UncheckedIOException known
        ? requireNonNull(known.getCause())
        : new IOException(ParquetInput.damaged().getMessage(), cause);
  }

  /** The rows of a group, which holds whole packets. */
  private final class Rows {
    private final RowGroup group;
    private final ColumnReader times;
    private final ColumnReader rates;
    private final ColumnReader numbers;
    private final ColumnReader kinds;
    private final Map<String, ColumnReader> channels = new HashMap<>();
    private long left;

    Rows(RowGroup group) throws IOException {
      this.group = group;
      left = group.getNum_rows();
      times = parquet.column(group, SampleFileWriter.TIME, ColumnType.LONG);
      rates = parquet.column(group, SampleFileWriter.RATE, ColumnType.DOUBLE);
      numbers = parquet.column(group, SampleFileWriter.NUMBER, ColumnType.LONG);
      kinds = parquet.column(group, SampleFileWriter.KIND, ColumnType.LONG);
    }

    NumberedPacket packet() throws IOException {
      PacketKind kind = footer.kinds().get(Math.toIntExact(atValue(kinds).getLong()));
      long number = atValue(numbers).getLong();
      double rateHz = rates.getDouble();
      long timeMicros = times.getLong();
      kinds.consume();
      numbers.consume();
      int count = 0;
      do {
        times.skip();
        times.consume();
        rates.consume();
        count++;
      } while (--left > 0 && rates.getCurrentDefinitionLevel() == 0);
      int width = kind.channels().size();
      float[] values = new float[count * width];
      for (int column = 0; column < width; column++) {
        ColumnReader channel = channel(kind.channels().get(column));
        for (int row = 0; row < count; row++) {
          values[row * width + column] = atValue(channel).getFloat();
          channel.consume();
        }
      }
      return new NumberedPacket(kind.packet(timeMicros, rateHz, values, number), number);
    }

    private ColumnReader channel(String name) throws IOException {
      ColumnReader channel = channels.get(name);
      if (channel == null) {
        channel = parquet.column(group, SampleFileWriter.columnOf(name), ColumnType.FLOAT);
        channels.put(name, channel);
      }
      return channel;
    }

    /** Moves past a column's nulls. */
    private ColumnReader atValue(ColumnReader column) throws IOException {
      for (long passed = 0; column.getCurrentDefinitionLevel() == 0; passed++) {
        if (passed > group.getNum_rows()) {
          throw ParquetInput.damaged();
        }
        column.consume();
      }
      return column;
    }
  }
}
