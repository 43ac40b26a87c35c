package io.kinestream.datasets.samples;

import io.kinestream.datasets.reading.ChannelNames;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.table.Columns;
import io.kinestream.datasets.table.GuessedHeader;
import io.kinestream.datasets.table.HeaderDetector;
import io.kinestream.datasets.table.Table;
import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.Units;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Finds that columns called x, y and z are an accelerometer's, because their norm is gravity's. */
final class BareAxes {
  private static final double GRAVITY = 9.80665;

  /** Movement raises the median norm, and seldom lowers it. */
  private static final double LEAST_G = 0.7;

  private static final double MOST_G = 1.8;

  private BareAxes() {}

  /**
   * The table's names, with such axes renamed. Axes that the user named keep their names unless a
   * model needs an accelerometer, since another model may have been trained on them as they are.
   */
  static List<String> named(Columns columns, Reading reading) {
    Table table = columns.table;
    List<String> keys = columns.names.stream().map(ChannelNames::key).toList();
    List<String> wanted = reading.options.modelChannels.stream().map(ChannelNames::key).toList();
    List<Integer> axes = Stream.of("_x", "_y", "_z").map(keys::indexOf).toList();
    boolean free =
        columns.channels.containsAll(axes)
            && reading.options.mappings.isEmpty()
            && reading.options.conversions.isEmpty()
            && columns.names.stream()
                .noneMatch(name -> Channel.of(name).kind() == Channel.Kind.ACCELEROMETER);
    if (!free || wanted.contains("_x") || !(table.isHeaderless() || wanted.contains("acc_x"))) {
      return columns.names;
    }
    double[] norms =
        table.sample.stream()
            .map(HeaderDetector.Row::cells)
            .filter(cells -> cells.size() > Collections.max(axes))
            .mapToDouble(
                cells ->
                    Math.sqrt(
                        axes.stream()
                            .mapToDouble(axis -> Math.pow(GuessedHeader.number(cells.get(axis)), 2))
                            .sum()))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    double norm = norms.length == 0 ? 0 : norms[norms.length / 2];
    String stated = table.units.get(axes.get(0));
    if (!(isGravity(norm) || isGravity(norm / GRAVITY))
        || (Units.isKnown(stated) && Double.isNaN(Units.factor(stated, "g")))) {
      return columns.names;
    }
    reading.warn(
        "The axes name no sensor. Their norm is near "
            + (isGravity(norm) ? "1" : "9.8")
            + ", so they were taken for an accelerometer's.");
    List<String> names = new ArrayList<>(columns.names);
    axes.forEach(axis -> names.set(axis, "acc" + keys.get(axis)));
    return names;
  }

  private static boolean isGravity(double norm) {
    return norm >= LEAST_G && norm <= MOST_G;
  }
}
