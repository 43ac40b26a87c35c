package io.kinestream.models.runtime.align;

import io.kinestream.models.Packet;
import io.kinestream.models.runtime.units.IntakeState;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What alignment remembers of one stream. */
public final class AlignmentState {
  /** The version of the stored form. */
  public static final int VERSION = 2;

  static final long NO_STAMP = Long.MIN_VALUE / 2;

  /** The timelines, the one fed last in front. */
  final List<Timeline> timelines = new ArrayList<>(1);

  /** The packets that wait, in order of time. */
  final List<Held> held = new ArrayList<>(0);

  final IntakeState intake = new IntakeState();

  /**
   * The summed duration of all packets received. It serves as the stream's arrival clock, so that
   * ordering and waiting never depend on the wall clock.
   */
  long arrivedMicros;

  /** The stamp of the latest packet refused for its time unit. */
  long wrongUnitStamp = NO_STAMP;

  /** A packet, and the stream's {@link #arrivedMicros} once it had arrived. */
  record Held(Piece piece, long arrival) {}

  /** Reads what {@link #write} wrote in a release whose {@link #VERSION} was this one. */
  public static AlignmentState read(DataInput in, int version) throws IOException {
    AlignmentState state = new AlignmentState();
    state.arrivedMicros = in.readLong();
    state.wrongUnitStamp = in.readLong();
    for (int left = in.readByte(); left > 0; left--) {
      state.timelines.add(Timeline.read(in, version));
    }
    for (int left = in.readInt(); left > 0; left--) {
      state.held.add(new Held(Piece.read(in, version), in.readLong()));
    }
    if (version > 1) {
      state.intake.read(in);
    }
    return state;
  }

  public void write(DataOutput out) throws IOException {
    out.writeLong(arrivedMicros);
    out.writeLong(wrongUnitStamp);
    out.writeByte(timelines.size());
    for (Timeline timeline : timelines) {
      timeline.write(out);
    }
    out.writeInt(held.size());
    for (Held packet : held) {
      packet.piece.write(out);
      out.writeLong(packet.arrival);
    }
    intake.write(out);
  }

  /** Whether samples are held back until more arrive or {@link Aligner#release} is called. */
  public boolean isWaiting() {
    for (Timeline timeline : timelines) {
      if (timeline.isWaiting()) {
        return true;
      }
    }
    return !held.isEmpty() || intake.isWaiting();
  }

  /** The packets that wait, to offer again to a new state when the model has changed. */
  public List<Packet> heldPackets() {
    return Stream.concat(
            held.stream().map(packet -> packet.piece.packet()), intake.heldPackets().stream())
        .toList();
  }
}
