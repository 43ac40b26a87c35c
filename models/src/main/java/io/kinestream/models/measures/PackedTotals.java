package io.kinestream.models.measures;

import io.kinestream.models.measure.Column;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The stored form of many totals, which names the columns once and leaves zeros out. It is part of
 * the savepoint format.
 */
public final class PackedTotals {
  private static final int ABSENT = 0;
  private static final int ZERO = 1;
  private static final int AMOUNT = 2;
  private static final int AMOUNT_AND_TIME = 3;

  /** Where the stored columns are in today's catalogue. */
  private final int[] places;

  /** Reads the names of the columns. */
  public PackedTotals(DataInput in) throws IOException {
    places = new int[in.readUnsignedByte()];
    for (int i = 0; i < places.length; i++) {
      places[i] = Totals.storedPlace(in.readUTF());
    }
  }

  public static void writeNames(DataOutput out) throws IOException {
    out.writeByte(MeasureCatalogue.COLUMNS.size());
    for (Column column : MeasureCatalogue.COLUMNS) {
      out.writeUTF(column.name());
    }
  }

  public static void write(Totals totals, DataOutput out) throws IOException {
    for (int place = 0; place < MeasureCatalogue.COLUMNS.size(); place++) {
      double amount = totals.amount(place);
      if (!totals.has(place)) {
        out.writeByte(ABSENT);
      } else if (totals.micros(place) != 0) {
        out.writeByte(AMOUNT_AND_TIME);
        out.writeDouble(amount);
        out.writeLong(totals.micros(place));
      } else if (amount != 0) {
        out.writeByte(AMOUNT);
        out.writeDouble(amount);
      } else {
        out.writeByte(ZERO);
      }
    }
  }

  public Totals read(DataInput in) throws IOException {
    double[] cells = Totals.absent();
    for (int place : places) {
      int form = in.readByte();
      if (form != ABSENT) {
        Totals.set(
            cells,
            place,
            form == ZERO ? 0 : in.readDouble(),
            form == AMOUNT_AND_TIME ? in.readLong() : 0);
      }
    }
    return new Totals(cells);
  }
}
