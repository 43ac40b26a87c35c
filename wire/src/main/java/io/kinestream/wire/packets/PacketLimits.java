package io.kinestream.wire.packets;

import io.kinestream.models.InputException;
import io.kinestream.models.StreamId;
import java.util.List;

/** What a packet may hold, in either format. */
public final class PacketLimits {
  public static final int MAX_BYTES = 1 << 20;
  public static final int MAX_ROWS = 20_000;
  public static final int MAX_CHANNELS = 512;
  public static final int MAX_NAME_CHARS = 256;
  public static final int MAX_NESTING = 16;

  private PacketLimits() {}

  /** Refuses a subject, given on a command line, that no packet could carry. */
  public static void requireSubject(String subject) {
    if (subject.isEmpty() || subject.length() > MAX_NAME_CHARS) {
      throw new InputException("A subject has 1 to " + MAX_NAME_CHARS + " characters.");
    }
  }

  static String name(String field, String name) throws BadPacket {
    if (name.length() > MAX_NAME_CHARS) {
      throw BadPacket.pastLimit(
          field + " has " + name.length() + " characters; the limit is " + MAX_NAME_CHARS + ".");
    }
    return name;
  }

  static void requireWidth(int channels) throws BadPacket {
    if (channels > MAX_CHANNELS) {
      throw BadPacket.pastLimit("The packet has more than " + MAX_CHANNELS + " channels.");
    }
  }

  static void requireRows(int rows) throws BadPacket {
    if (rows > MAX_ROWS) {
      throw BadPacket.pastLimit("The packet has more than " + MAX_ROWS + " samples.");
    }
  }

  static List<String> channels(List<String> names) throws BadPacket {
    for (String name : names) {
      name("A channel's name", name);
    }
    return List.copyOf(names);
  }

  static StreamId stream(String subject, String session) throws BadPacket {
    if (subject.isEmpty()) {
      throw BadPacket.missing("subject");
    }
    return new StreamId(name("subject", subject), name("session", session));
  }

  /** Whether one more stated unit keeps within the limits on channels and names. */
  static boolean admitsUnit(int unitsSoFar, String name, String unit) {
    return unitsSoFar < MAX_CHANNELS
        && name.length() <= MAX_NAME_CHARS
        && unit.length() <= MAX_NAME_CHARS;
  }

  static double rate(double rateHz) throws BadPacket {
    if (!(rateHz > 0 && Double.isFinite(rateHz))) {
      throw BadPacket.invalid("rate_hz must be above 0, not " + rateHz + ".");
    }
    return rateHz;
  }
}
