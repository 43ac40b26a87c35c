package io.kinestream.evaluation.plan;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.models.InputException;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.signal.Channel;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Channel subsets by sensor kind and body side.
 *
 * @param sensors each a kind, or kinds joined by plus signs; none for no division by kind
 * @param sides each left, right or both; none for no division by side
 */
public record ChannelSubsets(List<String> sensors, List<String> sides) {
  public static final String ALL = "all";
  public static final String BOTH = "both";

  public ChannelSubsets {
    sensors = sensors.stream().distinct().toList();
    sides = sides.stream().distinct().toList();
    sensors.forEach(ChannelSubsets::kinds);
    for (String side : sides) {
      if (!List.of("left", "right", BOTH).contains(side)) {
        throw new InputException("--sides takes left, right and both, not \"" + side + "\".");
      }
    }
  }

  /** Each candidate on each subset of the data's channels. */
  public List<Candidate> cross(List<Candidate> candidates, List<String> channels) {
    List<Candidate> crossed = new ArrayList<>();
    for (Candidate candidate : candidates) {
      List<String> available =
          candidate.recipe().channels().isEmpty() ? channels : candidate.recipe().channels();
      for (String sensor : sensors.isEmpty() ? List.of(ALL) : sensors) {
        for (String side : sides.isEmpty() ? List.of(BOTH) : sides) {
          List<String> chosen = choose(available, sensor, side);
          Recipe recipe =
              chosen.equals(available) ? candidate.recipe() : restricted(candidate, chosen);
          Candidate subset =
              sensors.isEmpty() ? candidate : candidate.choosing(Candidate.SENSORS, sensor, recipe);
          crossed.add(sides.isEmpty() ? subset : subset.choosing(Candidate.SIDE, side, recipe));
        }
      }
    }
    SweepGrid.requireFew(crossed.size());
    return crossed;
  }

  /**
   * Gait events need both shanks, so a recipe with intents loses channels only from their features.
   */
  private static Recipe restricted(Candidate candidate, List<String> channels) {
    return candidate.hasIntents()
        ? candidate
            .recipe()
            .with("intent_front_end.channels=" + new ObjectMapper().valueToTree(channels))
        : candidate.recipe().withChannels(channels);
  }

  private static List<String> choose(List<String> names, String sensor, String side) {
    Set<Channel.Kind> kinds = kinds(sensor);
    List<Channel> ofKind =
        names.stream().map(Channel::of).filter(channel -> kinds.contains(channel.kind())).toList();
    if (ofKind.isEmpty()) {
      String present =
          names.stream()
              .map(name -> word(Channel.of(name).kind()))
              .distinct()
              .collect(Collectors.joining(", "));
      throw new InputException(
          "No channel is of kind "
              + sensor
              + ". By their names, the kinds in the data are "
              + present
              + ".");
    }
    if (!side.equals(BOTH)
        && ofKind.stream().noneMatch(channel -> word(channel.side()).equals(side))) {
      throw new InputException(
          "No channel"
              + (sensor.equals(ALL) ? "" : " of kind " + sensor)
              + " is on the "
              + side
              + " side. A name gives the side as in "
              + side
              + "_shank_gyro_y.");
    }
    return ofKind.stream()
        .filter(
            channel ->
                side.equals(BOTH)
                    || channel.side() == Channel.Side.NONE
                    || word(channel.side()).equals(side))
        .map(Channel::name)
        .toList();
  }

  private static Set<Channel.Kind> kinds(String sensor) {
    Map<String, Set<Channel.Kind>> known = new LinkedHashMap<>();
    for (Channel.Kind kind : Channel.Kind.values()) {
      known.put(word(kind), EnumSet.of(kind));
    }
    known.put("imu", EnumSet.range(Channel.Kind.ACCELEROMETER, Channel.Kind.QUATERNION));
    known.put(ALL, EnumSet.allOf(Channel.Kind.class));
    Set<Channel.Kind> kinds = EnumSet.noneOf(Channel.Kind.class);
    for (String word : sensor.split("\\+", -1)) {
      Set<Channel.Kind> named = known.get(word);
      if (named == null) {
        throw new InputException(
            "--sensors takes "
                + String.join(", ", known.keySet())
                + ", alone or joined by +, not \""
                + word
                + "\".");
      }
      kinds.addAll(named);
    }
    return kinds;
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
