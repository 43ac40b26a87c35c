package io.kinestream.models.methods.common;

import io.kinestream.models.InputException;
import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.signal.Sensor;
import io.kinestream.models.spi.plan.Training;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The channels of a model as physical sensors.
 *
 * @param triads the three-axis sensors
 * @param gravitySource for each triad, the triad that shows it which way is down, or {@link #NONE}
 * @param quaternions the columns of w, x, y and z of each orientation
 */
public record SensorLayout(
    List<String> channels, List<Sensor> triads, int[] gravitySource, List<int[]> quaternions) {
  public static final int NONE = -1;

  private static final Pattern NUMBERED_QUATERNION =
      Pattern.compile("(?i)(?<![a-z])(?:q|quat|quaternion)[ _.-]?([0-4])(?!\\d)");
  private static final Pattern HEADING = Pattern.compile("(?i).*(yaw|heading|azimuth).*");
  private static final Pattern RATE = Pattern.compile("(?i).*(gyr|rate|vel|acc).*");

  /** Finds the sensors by their names, and those that feel gravity by their samples. */
  public static SensorLayout find(Training training) {
    List<Sensor> triads = Sensor.triads(training.schema().channels());
    int[] feelGravity =
        IntStream.range(0, triads.size())
            .filter(triad -> feelsGravity(triads.get(triad), training))
            .toArray();
    int[] sources = new int[triads.size()];
    Arrays.setAll(sources, triad -> nearest(triads, triad, feelGravity));
    return of(training.schema(), sources);
  }

  public static SensorLayout of(Schema schema, int[] gravitySource) {
    List<String> channels = schema.channels();
    List<Sensor> triads = Sensor.triads(channels);
    if (gravitySource.length != triads.size()) {
      throw new InputException("Its weights are for other sensors than its channels name.");
    }
    return new SensorLayout(channels, triads, gravitySource, quaternions(channels));
  }

  /** The triad whose case this one shares, so that the two turn together. */
  int housing(int triad) {
    return gravitySource[triad] == NONE ? triad : gravitySource[triad];
  }

  /** The columns whose values mean the same whichever way the wearer faces. */
  public int[] headingFreeColumns() {
    Set<Integer> inQuaternions = new HashSet<>();
    quaternions.forEach(columns -> Arrays.stream(columns).forEach(inQuaternions::add));
    int[] columns =
        IntStream.range(0, channels.size())
            .filter(column -> !inQuaternions.contains(column) && !isHeading(column))
            .toArray();
    return columns.length == 0 && quaternions.isEmpty()
        ? IntStream.range(0, channels.size()).toArray()
        : columns;
  }

  private boolean isHeading(int column) {
    String name = channels.get(column);
    return HEADING.matcher(name).matches()
        && !RATE.matcher(name).matches()
        && Channel.of(name).axis().isEmpty();
  }

  /** Gravity shows as a mean over each second that holds most of that second's energy. */
  private static boolean feelsGravity(Sensor triad, Training training) {
    if (triad.kind() != Channel.Kind.ACCELEROMETER && triad.kind() != Channel.Kind.OTHER) {
      return false;
    }
    int second = training.schema().samplesIn(1);
    double steady = 0;
    double energy = 0;
    for (Segment segment : training.segments()) {
      Frames samples = segment.frames();
      for (int from = 0; from < samples.count(); from += second) {
        int to = Math.min(samples.count(), from + second);
        for (int column : triad.columns()) {
          double sum = 0;
          for (int row = from; row < to; row++) {
            double value = samples.value(row, column);
            sum += value;
            energy += value * value;
          }
          steady += sum * sum / (to - from);
        }
      }
    }
    return steady > energy / 3;
  }

  /** The candidate whose name shares most words with the triad's, and then the closest column. */
  private static int nearest(List<Sensor> triads, int triad, int[] candidates) {
    Sensor sensor = triads.get(triad);
    Comparator<Integer> byName =
        Comparator.comparingLong(
            other -> words(triads.get(other)).filter(words(sensor).toList()::contains).count());
    return Arrays.stream(candidates)
        .boxed()
        .max(
            byName.thenComparingInt(
                other -> -Math.abs(triads.get(other).columns()[0] - sensor.columns()[0])))
        .orElse(NONE);
  }

  private static Stream<String> words(Sensor sensor) {
    return Arrays.stream(sensor.first().sensor().split("_", -1));
  }

  /** Components are named w, x, y and z, or numbered with the scalar first. */
  private static List<int[]> quaternions(List<String> channels) {
    List<int[]> found = new ArrayList<>();
    for (Sensor sensor : Sensor.quaternions(channels)) {
      int[] xyzw = sensor.columns();
      found.add(new int[] {xyzw[3], xyzw[0], xyzw[1], xyzw[2]});
    }
    Map<String, Map<String, Integer>> numbered = new LinkedHashMap<>();
    for (int column = 0; column < channels.size(); column++) {
      Matcher name = NUMBERED_QUATERNION.matcher(channels.get(column));
      if (name.find() && Channel.of(channels.get(column)).axis().isEmpty()) {
        String number = name.group(1);
        numbered
            .computeIfAbsent(name.replaceFirst(""), rest -> new TreeMap<>())
            .put(number, column);
      }
    }
    numbered.values().stream()
        .filter(columns -> columns.size() == 4)
        .forEach(
            columns -> found.add(columns.values().stream().mapToInt(column -> column).toArray()));
    return found;
  }
}
