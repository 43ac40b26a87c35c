package io.kinestream.models.methods.intent.gait;

import io.kinestream.models.InputException;
import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.GaitEvent;
import java.util.List;
import java.util.function.Function;

/**
 * The columns that hold each shank's angular velocity in the plane of walking.
 *
 * @param right a column, or {@link #ABSENT} if that leg has no sensor
 * @param sided false for a lone sensor whose name gives no side, which is held as the right one
 */
public record Shanks(int right, int left, boolean sided) {
  public static final int ABSENT = -1;
  public static final String UNKNOWN_SIDE = "unknown";

  private static final List<String> SHANK = List.of("shank", "ankle");

  /** A sensor whose name gives no place may be on a shank too. */
  private static final List<String> UNNAMED = List.of("");

  public Shanks(int right, int left) {
    this(right, left, true);
  }

  /**
   * Finds the columns. Of a shank gyroscope's axes, the one that moves most is taken. Where no name
   * says shank, a gyroscope whose name gives no place is taken for one.
   *
   * @param rightName a channel, or an empty string to look for one by its name
   * @param howToName completes the sentence "Rename the channels, or name them with ..."
   * @throws InputException if a named channel is missing, or neither leg has one
   */
  public static Shanks find(
      List<String> channels,
      List<Segment> segments,
      String rightName,
      String leftName,
      String howToName) {
    Function<List<String>, Shanks> sidedAt =
        places ->
            new Shanks(
                column(channels, segments, rightName, Channel.Side.RIGHT, places),
                column(channels, segments, leftName, Channel.Side.LEFT, places));
    Function<List<String>, Shanks> loneAt =
        places ->
            new Shanks(column(channels, segments, "", Channel.Side.NONE, places), ABSENT, false);
    Shanks shanks = sidedAt.apply(SHANK);
    shanks = shanks.isEmpty() ? loneAt.apply(SHANK) : shanks;
    shanks = shanks.isEmpty() ? sidedAt.apply(UNNAMED) : shanks;
    shanks = shanks.isEmpty() ? loneAt.apply(UNNAMED) : shanks;
    if (shanks.isEmpty()) {
      throw new InputException(
          "Gait events need the angular velocity of a shank, in a channel named like right_shank_gyro_y, Left_Shank_Gy or gyro_rs_y, and the data has "
              + channels
              + ". Rename the channels, or name them with "
              + howToName
              + ".");
    }
    return shanks;
  }

  /** The leg of an event, as records name it. */
  public String side(GaitEvent event) {
    return sided ? event.side() : UNKNOWN_SIDE;
  }

  private boolean isEmpty() {
    return right == ABSENT && left == ABSENT;
  }

  private static int column(
      List<String> channels,
      List<Segment> segments,
      String name,
      Channel.Side side,
      List<String> places) {
    if (!name.isEmpty()) {
      if (!channels.contains(name)) {
        throw new InputException(
            "The channel " + name + ", named for gait events, is not among " + channels + ".");
      }
      return channels.indexOf(name);
    }
    int best = ABSENT;
    double most = -1;
    for (int column = 0; column < channels.size(); column++) {
      Channel channel = Channel.of(channels.get(column));
      if (channel.kind() == Channel.Kind.GYROSCOPE
          && channel.side() == side
          && places.contains(channel.place())) {
        double movement = movement(segments, column);
        if (movement > most) {
          most = movement;
          best = column;
        }
      }
    }
    return best;
  }

  private static double movement(List<Segment> segments, int column) {
    double sum = 0;
    for (Segment segment : segments) {
      for (int row = 0; row < segment.frames().count(); row++) {
        float value = segment.frames().value(row, column);
        sum += Float.isFinite(value) ? Math.abs(value) : 0;
      }
    }
    return sum;
  }
}
