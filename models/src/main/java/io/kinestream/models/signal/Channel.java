package io.kinestream.models.signal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a channel's name says about it, as in {@code acc_x}, {@code Right_Shank_Gy} or {@code
 * gyro_lf_z}.
 *
 * @param place the body part, such as {@code shank}; empty if the name gives none
 * @param axis {@code x}, {@code y}, {@code z} or {@code w}; empty if the name gives none
 * @param sensor the name without its axis, shared by the axes of one sensor
 */
public record Channel(String name, Kind kind, Side side, String place, String axis, String sensor) {
  /** The quantity measured. */
  public enum Kind {
    ACCELEROMETER,
    GYROSCOPE,
    MAGNETOMETER,
    QUATERNION,
    EMG,
    GONIOMETER,
    OTHER
  }

  /** The side of the body. */
  public enum Side {
    LEFT,
    RIGHT,
    NONE
  }

  private static final Pattern WORD_BREAK =
      Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Pattern JOINED_AXIS =
      Pattern.compile("(a|g|m|q|acc|accel|gyr|gyro|mag|quat)([xyzw])");
  private static final Pattern SIDE_AND_PLACE = Pattern.compile("[lr][fst]");
  private static final Map<Character, String> PLACE_LETTERS =
      Map.of('f', "foot", 's', "shank", 't', "thigh");
  private static final List<String> PLACES =
      List.of("foot", "shank", "shin", "thigh", "waist", "ankle", "knee", "hip", "wrist", "chest");
  private static final Map<Kind, Pattern> KINDS =
      Map.of(
          Kind.ACCELEROMETER, Pattern.compile("a|acc|accel.*|gravity"),
          Kind.GYROSCOPE, Pattern.compile("g|gyr.*|rotation|angular"),
          Kind.MAGNETOMETER, Pattern.compile("m|mag|magn.*"),
          Kind.QUATERNION, Pattern.compile("q|quat.*"),
          Kind.EMG, Pattern.compile("emg\\d*|ta|mg|sol|bf|st|vl|rf"),
          Kind.GONIOMETER, Pattern.compile("gonio.*|angle|ankle|knee|hip"));

  public static Channel of(String name) {
    List<String> words = words(name);
    String axis = "";
    for (int i = words.size() - 1; i >= 0 && axis.isEmpty(); i--) {
      if (words.get(i).matches("[xyzw]")) {
        axis = words.remove(i);
      }
    }
    Side side = Side.NONE;
    String place = "";
    for (String word : words) {
      // With an axis, "rf" is the right foot; without one it is the rectus femoris.
      boolean joined = !axis.isEmpty() && SIDE_AND_PLACE.matcher(word).matches();
      if (joined || word.matches("l|left|r|right")) {
        side = word.charAt(0) == 'l' ? Side.LEFT : Side.RIGHT;
      }
      if (joined) {
        place = PLACE_LETTERS.getOrDefault(word.charAt(1), "");
      } else if (PLACES.contains(word)) {
        place = word.equals("shin") ? "shank" : word;
      }
    }
    return new Channel(
        name, kind(words, !axis.isEmpty()), side, place, axis, String.join("_", words));
  }

  private static List<String> words(String name) {
    List<String> words = new ArrayList<>();
    for (String part : WORD_BREAK.split(name, -1)) {
      String word = part.toLowerCase(Locale.ROOT);
      Matcher joined = JOINED_AXIS.matcher(word);
      if (joined.matches()) {
        words.add(joined.group(1));
        words.add(joined.group(2));
      } else if (!word.isEmpty()) {
        words.add(word);
      }
    }
    return words;
  }

  private static Kind kind(List<String> words, boolean hasAxis) {
    List<Kind> candidates =
        hasAxis
            ? List.of(Kind.QUATERNION, Kind.ACCELEROMETER, Kind.GYROSCOPE, Kind.MAGNETOMETER)
            : List.of(Kind.EMG, Kind.GONIOMETER);
    // The first word wins, because a unit such as "(g)" comes last.
    for (String word : words) {
      for (Kind kind : candidates) {
        if (requireNonNull(KINDS.get(kind)).matcher(word).matches()) {
          return kind;
        }
      }
    }
    return Kind.OTHER;
  }
}
