package io.kinestream.models.runtime.align;

import io.kinestream.models.Packet;
import io.kinestream.models.Refusal;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.units.Intake;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Puts a stream's packets in order and on the model's rate, channels and units. A packet that
 * continues its stream passes at once; any other waits for what should come before it. It is
 * immutable.
 */
public final class Aligner {
  /** How long a caller lets a waiting stream be silent before it calls {@link #release}. */
  public static final long SILENCE_MILLIS = 2000;

  /** A packet may be overtaken by packets that start up to this much later. */
  static final long REORDER_MICROS = 2_000_000;

  /** The longest hole that is filled. A longer one ends the segment. */
  static final long BRIDGE_MICROS = 500_000;

  /** Further than this from a timeline's clock, a packet belongs to another timeline. */
  static final long NEAR_MICROS = 10_000_000;

  /** The year 2200. */
  private static final long MAX_TIME_MICROS = 7_258_118_400_000_000L;

  private static final double MIN_RATE_HZ = 0.1;
  private static final double MAX_RATE_HZ = 100_000;
  private static final double MAX_ALIGNED_VALUES = 1 << 24;

  /** What became of a packet that was not refused, or what happened to its stream. */
  public enum Event {
    USED,
    REPEATED,
    REORDERED,
    OVERLAPPED,
    HOLE_BRIDGED,
    SEGMENT_ENDED,
    TIMELINE_OPENED,
    RESTAMPED,
    RESAMPLED,
    SENSOR_SILENT,
    IGNORED;

    /** The event's name in the metrics, which is released and so cannot follow a renaming. */
    public String metricLabel() {
      return this == TIMELINE_OPENED ? "lane_opened" : name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * Receives what alignment gives. Each packet ends as USED, REPEATED, IGNORED or refused, once.
   */
  public interface Output {
    /** The next samples of a timeline; {@code fresh} if they start a segment. */
    void samples(StreamId stream, int timeline, boolean fresh, Frames samples);

    void refused(Refusal refusal);

    default void count(Event event) {}
  }

  private final Schema schema;
  private final Map<String, Integer> columnOf = new HashMap<>();
  private final int[] allColumns;

  /** Null for a model that records no units. */
  private final @Nullable Intake intake;

  public Aligner(Schema schema) {
    this.schema = schema;
    intake = schema.recordsUnits() ? new Intake(schema) : null;
    allColumns = IntStream.range(0, schema.width()).toArray();
    Arrays.stream(allColumns)
        .forEach(column -> columnOf.put(schema.channels().get(column), column));
  }

  public void accept(AlignmentState state, Packet packet, Output out) {
    Refusal refusal = check(packet);
    if (refusal != null) {
      out.refused(refusal);
    } else if (intake != null) {
      intake.accept(state.intake, packet, new Converted(state, out));
    } else {
      acceptAsNamed(state, packet, out);
    }
  }

  /** Whether a packet is for the model at all. A recording may hold other sensors too. */
  public boolean concerns(Packet packet) {
    return intake == null
        ? !Collections.disjoint(packet.channels(), schema.channels())
        : intake.concerns(packet);
  }

  private void acceptAsNamed(AlignmentState state, Packet packet, Output out) {
    int[] places = places(packet);
    Refusal refusal = places == allColumns ? null : checkNames(packet, places);
    if (refusal != null) {
      out.refused(refusal);
    } else {
      new Sequencer(schema, state, packet.stream(), out).accept(project(packet, places));
    }
  }

  /** Stops waiting, because the stream has been silent or its input has ended. */
  public void release(AlignmentState state, StreamId stream, Output out) {
    if (intake != null) {
      intake.release(state.intake, new Converted(state, out));
    }
    new Sequencer(schema, state, stream, out).release();
  }

  /** Passes converted packets on to be put in order. */
  private final class Converted implements Intake.Output {
    private final AlignmentState state;
    private final Output out;

    Converted(AlignmentState state, Output out) {
      this.state = state;
      this.out = out;
    }

    @Override
    public void converted(Intake.Samples samples) {
      new Sequencer(schema, state, samples.packet().stream(), out)
          .accept(
              new Piece(samples.packet(), samples.columns(), samples.values(), samples.quality()));
    }

    @Override
    public void refused(Refusal refusal) {
      out.refused(refusal);
    }

    @Override
    public void ignored() {
      out.count(Event.IGNORED);
    }
  }

  /** The model's column for each of the packet's, or -1. */
  private int[] places(Packet packet) {
    if (packet.channels().isEmpty() || packet.channels().equals(schema.channels())) {
      return allColumns;
    }
    int[] places = new int[packet.width()];
    Arrays.setAll(places, i -> columnOf.getOrDefault(packet.channels().get(i), -1));
    return places;
  }

  private @Nullable Refusal check(Packet packet) {
    long time = packet.timeMicros();
    if (packet.channels().isEmpty() && schema.width() != packet.width()) {
      return new Refusal(
          packet,
          "missing_channels",
          "The packet names no channels, so a sample needs the model's "
              + schema.width()
              + " values, not "
              + packet.width()
              + ".");
    }
    if (time > MAX_TIME_MICROS || time < -MAX_TIME_MICROS) {
      return time / 1000 > 1_000_000_000_000_000L && time / 1000 < 4_000_000_000_000_000L
          ? new Refusal(
              packet,
              "time_unit",
              "time_us is " + time + ", which looks like nanoseconds. Send microseconds.")
          : new Refusal(
              packet,
              "time_out_of_range",
              "time_us is " + time + ", more than 230 years from 1970.");
    }
    if (packet.rateHz() < MIN_RATE_HZ || packet.rateHz() > MAX_RATE_HZ) {
      return new Refusal(
          packet,
          "rate_out_of_range",
          "rate_hz is " + packet.rateHz() + ", and must be from 0.1 to 100000.");
    }
    if (packet.rows() / packet.rateHz() * schema.rateHz() * schema.width() > MAX_ALIGNED_VALUES) {
      return new Refusal(
          packet,
          "too_large",
          "At the model's rate the packet would hold more than 16777216 values.");
    }
    return null;
  }

  private @Nullable Refusal checkNames(Packet packet, int[] places) {
    BitSet seen = new BitSet();
    for (int place : places) {
      if (place >= 0) {
        if (seen.get(place)) {
          return new Refusal(
              packet,
              "repeated_channel",
              "The channel " + schema.channels().get(place) + " is named twice.");
        }
        seen.set(place);
      }
    }
    return seen.isEmpty()
        ? new Refusal(
            packet,
            "missing_channels",
            "The packet has none of the model's channels: "
                + String.join(", ", schema.channels())
                + ".")
        : null;
  }

  private Piece project(Packet packet, int[] places) {
    if (places == allColumns) {
      return new Piece(packet, allColumns, packet.values());
    }
    int[] columns = Arrays.stream(places).filter(place -> place >= 0).sorted().toArray();
    int rows = packet.rows();
    float[] values = new float[rows * columns.length];
    for (int from = 0; from < places.length; from++) {
      int to = Arrays.binarySearch(columns, places[from]);
      for (int row = 0; to >= 0 && row < rows; row++) {
        values[row * columns.length + to] = packet.values()[row * places.length + from];
      }
    }
    return new Piece(packet, columns, values);
  }
}
