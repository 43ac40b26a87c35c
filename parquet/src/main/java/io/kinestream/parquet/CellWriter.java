package io.kinestream.parquet;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.Locale;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveStringifier;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** Writes one column's values as CSV cells, by what its type says that they mean. */
final class CellWriter {
  private static final long JULIAN_1970 = 2_440_588;
  private static final long NANOS = 1_000_000_000;
  private static final DateTimeFormatter SECOND =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.", Locale.ROOT);

  private static final PrimitiveStringifier HALF =
      Types.required(PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY)
          .length(2)
          .as(LogicalTypeAnnotation.float16Type())
          .named("half")
          .stringifier();

  private final SchemaElement field;
  private final LogicalType logical;
  private final @Nullable ConvertedType converted;

  /** The ticks in a second, if the values are dates or times of day; else 0. */
  private final long ticks;

  private final boolean timeOfDay;
  private final String zone;
  private long lastSecond = Long.MIN_VALUE;
  private String secondText = "";

  CellWriter(SchemaElement field) {
    this.field = field;
    logical = field.isSetLogicalType() ? field.getLogicalType() : new LogicalType();
    converted = field.getConverted_type();
    String old = String.valueOf(converted);
    timeOfDay = logical.isSetTIME() || old.startsWith("TIME_");
    if (logical.isSetTIMESTAMP() || logical.isSetTIME()) {
      TimeUnit unit = timeOfDay ? logical.getTIME().getUnit() : logical.getTIMESTAMP().getUnit();
      ticks = unit.isSetMILLIS() ? 1000 : unit.isSetMICROS() ? 1_000_000 : NANOS;
    } else {
      ticks = old.endsWith("_MILLIS") ? 1000 : old.endsWith("_MICROS") ? 1_000_000 : 0;
    }
    zone = logical.isSetTIMESTAMP() && !logical.getTIMESTAMP().isIsAdjustedToUTC() ? "" : "Z";
  }

  void write(ColumnReader column, StringBuilder out) {
    switch (field.getType()) {
      case BOOLEAN -> out.append(column.getBoolean());
      case FLOAT -> out.append(NumberOutput.toString(column.getFloat(), true));
      case DOUBLE -> out.append(NumberOutput.toString(column.getDouble(), true));
      case INT32 ->
          whole(
              converted == ConvertedType.UINT_32
                  ? Integer.toUnsignedLong(column.getInteger())
                  : column.getInteger(),
              out);
      case INT64 -> whole(column.getLong(), out);
      case INT96 -> {
        ByteBuffer stamp = column.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
        long nanos = stamp.getLong();
        date((stamp.getInt() - JULIAN_1970) * 86_400 + nanos / NANOS, nanos % NANOS, out);
      }
      default -> bytes(column.getBinary(), out);
    }
  }

  private void whole(long value, StringBuilder out) {
    if (timeOfDay) {
      out.append(
          DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofNanoOfDay(value * (NANOS / ticks))));
    } else if (ticks > 0) {
      date(Math.floorDiv(value, ticks), Math.floorMod(value, ticks) * (NANOS / ticks), out);
    } else if (logical.isSetDATE() || converted == ConvertedType.DATE) {
      out.append(LocalDate.ofEpochDay(value));
    } else if (field.getScale() > 0) {
      out.append(BigDecimal.valueOf(value, field.getScale()));
    } else {
      out.append(value);
    }
  }

  private void date(long second, long nanos, StringBuilder out) {
    if (second != lastSecond) {
      lastSecond = second;
      secondText = SECOND.format(LocalDateTime.ofEpochSecond(second, 0, ZoneOffset.UTC));
    }
    // The 1 before the fraction keeps its leading zeros.
    int mark = out.append(secondText).length();
    out.append(NANOS + nanos).deleteCharAt(mark).append(zone);
  }

  private void bytes(Binary value, StringBuilder out) {
    if (logical.isSetDECIMAL() || converted == ConvertedType.DECIMAL) {
      out.append(new BigDecimal(new BigInteger(value.getBytes()), field.getScale()));
    } else if (logical.isSetFLOAT16()) {
      out.append(HALF.stringify(value));
    } else if (field.getType() == Type.FIXED_LEN_BYTE_ARRAY) {
      out.append(HexFormat.of().formatHex(value.getBytes()));
    } else {
      quote(value.toStringUsingUTF8(), out);
    }
  }

  static void quote(String text, StringBuilder out) {
    out.append('"').append(text.replace("\"", "\"\"")).append('"');
  }
}
