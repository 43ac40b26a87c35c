package io.kinestream.models.epochs;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * A period's {@link StudyMeasure}s.
 *
 * @param cutPoints the {@link CutPoints#name} of its bands; empty if it has no values
 * @param millionths the values that it has, so that times are in microseconds
 */
public record StudyValues(String cutPoints, Map<StudyMeasure, Long> millionths) {
  public static final String CUT_POINTS = "cut_points";
  public static final StudyValues NONE = new StudyValues("", Map.of());

  public StudyValues {
    millionths = Map.copyOf(millionths);
  }

  /** The bands of periods that make up a longer one, if all were cut alike. */
  public static StudyValues sum(List<StudyValues> parts) {
    if (parts.stream().map(StudyValues::cutPoints).distinct().count() != 1) {
      return NONE;
    }
    Map<StudyMeasure, Long> sums = new EnumMap<>(StudyMeasure.class);
    parts.forEach(
        part -> part.millionths.forEach((measure, value) -> sums.merge(measure, value, Long::sum)));
    sums.keySet().retainAll(StudyMeasure.BANDS);
    return new StudyValues(parts.get(0).cutPoints, sums);
  }

  public Optional<BigDecimal> value(StudyMeasure measure) {
    return Optional.ofNullable(millionths.get(measure))
        .map(value -> BigDecimal.valueOf(value, 6).stripTrailingZeros());
  }

  /** Writes the stored form, which is part of the savepoint format. */
  public void write(DataOutput out) throws IOException {
    out.writeUTF(cutPoints);
    out.writeByte(millionths.size());
    for (Map.Entry<StudyMeasure, Long> value : new TreeMap<>(millionths).entrySet()) {
      out.writeUTF(value.getKey().name());
      out.writeLong(value.getValue());
    }
  }

  public static StudyValues read(DataInput in) throws IOException {
    String cutPoints = in.readUTF();
    Map<StudyMeasure, Long> millionths = new EnumMap<>(StudyMeasure.class);
    for (int left = in.readByte(); left > 0; left--) {
      millionths.put(StudyMeasure.valueOf(in.readUTF()), in.readLong());
    }
    return new StudyValues(cutPoints, millionths);
  }
}
