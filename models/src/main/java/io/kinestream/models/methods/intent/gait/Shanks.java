package io.kinestream.models.methods.intent.gait;

import io.kinestream.models.InputException;
import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.Segment;
import java.util.List;

/**
 * The columns that hold each shank's angular velocity in the plane of walking.
 *
 * @param right a column, or {@link #ABSENT} if that leg has no sensor
 */
public record Shanks(int right, int left) {
  public static final int ABSENT = -1;

  /**
   * Finds the columns. Of a shank gyroscope's axes, the one that moves most is taken.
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
    Shanks shanks =
        new Shanks(
            column(channels, segments, rightName, Channel.Side.RIGHT),
            column(channels, segments, leftName, Channel.Side.LEFT));
    if (shanks.right == ABSENT && shanks.left == ABSENT) {
      throw new InputException(
          "Gait events need the angular velocity of a shank, in a channel named like right_shank_gyro_y, Left_Shank_Gy or gyro_rs_y, and the data has "
              + channels
              + ". Rename the channels, or name them with "
              + howToName
              + ".");
    }
    return shanks;
  }

  private static int column(
      List<String> channels, List<Segment> segments, String name, Channel.Side side) {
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
          && List.of("shank", "ankle").contains(channel.place())) {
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
