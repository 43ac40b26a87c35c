package io.kinestream.models.runtime.units;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.Packet;
import io.kinestream.models.Reason;
import io.kinestream.models.Refusal;
import io.kinestream.models.signal.Accelerometers;
import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Sensor;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The first step for a model that records units: it picks the model's sensors out of packets and
 * converts them. A stream's opening packets wait for a second of samples, which costs no time, as
 * alignment waits longer than that before it starts a stream. It is safe for many threads.
 */
public final class Intake {
  /** How long a stream may go without its accelerometer before that counts as gone. */
  private static final long ABSENCE_MICROS = 10_000_000;

  private static final int MAX_HELD_PACKETS = 512;
  private static final long MAX_HELD_MICROS = 10_000_000;
  private static final int MAX_MATCHES = 256;
  private static final int RECENT_MATCHES = 64;

  /** Longer names than any device has are not kept, and their packets do not wait. */
  private static final long MAX_KEPT_NAME_BYTES = 64 << 10;

  /**
   * A packet reduced to the model's channels, in the model's units.
   *
   * @param columns the model's columns that it carries, ascending
   * @param values row after row of those columns
   * @param quality each row's bits
   */
  public record Samples(Packet packet, int[] columns, float[] values, short[] quality) {}

  /** Receives each packet once, in one of three ways. */
  public interface Output {
    void converted(Samples samples);

    void refused(Refusal refusal);

    /** The packet is from another of the device's sensors, which is no fault. */
    void ignored();
  }

  private record Names(
      List<String> channels, Map<String, String> units, boolean withAccelerometer) {}

  private record Matched(Names names, ChannelMatch match) {}

  private final Schema schema;
  private final Converter converter;
  private final @Nullable Sensor only;

  /** A fleet repeats a few lists of names, and matching one costs more than converting a packet. */
  private final Map<Names, ChannelMatch> matches = new ConcurrentHashMap<>();

  /**
   * The job's packets share their very lists, which finds a match without reading a name. Threads
   * may race here, since an entry is immutable and any may be missed.
   */
  private final @Nullable Matched[] recent = new Matched[RECENT_MATCHES];

  public Intake(Schema schema) {
    this.schema = schema;
    converter = new Converter(schema);
    only = ChannelMatch.onlyAccelerometer(schema);
  }

  /** Whether a packet has anything for the model, or a fault to be told of. */
  public boolean concerns(Packet packet) {
    ChannelMatch match = match(packet, true);
    return match.columns.length > 0 || !match.problem().isEmpty();
  }

  public void accept(IntakeState state, Packet packet, Output out) {
    ChannelMatch match = match(packet, true);
    Refusal refusal = match.refusal(packet);
    if (match.columns.length == 0
        && (refusal == null || refusal.cause() != Reason.SEVERAL_ACCELEROMETERS)) {
      passOver(state, packet, match, out);
      return;
    }
    converter.prepare(state);
    if (refusal == null && match.accelerometer() != null) {
      refusal = chooseSource(state, packet, match);
    }
    if (refusal != null) {
      out.refused(refusal);
      return;
    }
    state.unusedMicros = 0;
    if (state.held.isEmpty() && converter.isStarted(state)) {
      give(state, packet, chosenMatch(state, packet, match), out);
      return;
    }
    if (packet.order().first()) {
      startAt(state, packet, out);
      return;
    }
    state.held.add(packet);
    long heldMicros =
        state.held.stream().mapToLong(Intake::lengthMicros).sum() - lengthMicros(packet);
    if (state.held.size() >= MAX_HELD_PACKETS
        || hasVastNames(packet)
        || heldMicros > MAX_HELD_MICROS
        || !converter.needsMore(state, held -> chosenMatch(state, held))) {
      release(state, out);
    }
  }

  /**
   * Judges by a stream's first packet alone. Its sender wants no waiting, and the judgement must
   * not depend on which packets overtook it.
   */
  private void startAt(IntakeState state, Packet first, Output out) {
    List<Packet> overtakers = List.copyOf(state.held);
    state.held.clear();
    state.held.add(first);
    converter.start(state, held -> chosenMatch(state, held));
    state.held.addAll(0, overtakers);
    release(state, out);
  }

  /** Stops waiting, and judges by the samples that there are. */
  public void release(IntakeState state, Output out) {
    if (!state.held.isEmpty()) {
      Function<Packet, ChannelMatch> chosen = held -> chosenMatch(state, held);
      converter.start(state, chosen);
      state.held.forEach(packet -> give(state, packet, out));
      state.held.clear();
    }
  }

  /**
   * Deals with a packet that feeds nothing. Beside a working accelerometer it is another sensor's.
   * A stream that sends nothing else is refused, or its sender would never learn why it has no
   * results.
   */
  private void passOver(IntakeState state, Packet packet, ChannelMatch match, Output out) {
    boolean heard = !state.source.isEmpty();
    boolean harmless = only != null && (match.isAnotherSensor() || (heard && schema.width() == 3));
    boolean working = heard && packet.timeMicros() - state.sourceEndMicros <= ABSENCE_MICROS;
    if (harmless && (working || state.unusedMicros <= ABSENCE_MICROS)) {
      state.unusedMicros += lengthMicros(packet);
      out.ignored();
    } else {
      out.refused(
          new Refusal(
              packet,
              Reason.MISSING_CHANNELS,
              "The packet has none of the model's channels: "
                  + String.join(", ", schema.channels())
                  + "."));
    }
  }

  /** Keeps a stream to one accelerometer when several come in packets of their own. */
  private @Nullable Refusal chooseSource(IntakeState state, Packet packet, ChannelMatch match) {
    String offered = requireNonNull(match.accelerometer());
    boolean isNew = !offered.equals(state.source);
    if (isNew && !state.source.isEmpty()) {
      Sensor wanted = requireNonNull(only);
      int order = match.rank().compareTo(rankOf(state.source, wanted));
      boolean gone = packet.timeMicros() - state.sourceEndMicros > ABSENCE_MICROS;
      if (order == 0 && !gone) {
        return new Refusal(
            packet,
            Reason.SEVERAL_ACCELEROMETERS,
            ChannelMatch.several(List.of(state.source, offered), wanted));
      }
      if (order < 0 && !gone) {
        return null;
      }
      state.accelerometers.set(0, new AccelerometerUnit());
    }
    // Storing even the same reference makes the collector search this old object again.
    if (isNew) {
      state.source = offered;
    }
    state.sourceEndMicros = packet.timeOf(packet.rows());
    return null;
  }

  private static Accelerometers.Rank rankOf(String xChannel, Sensor wanted) {
    return Accelerometers.rank(
        new Sensor(Channel.of(xChannel), wanted.columns()), wanted.first().sensor());
  }

  private void give(IntakeState state, Packet packet, Output out) {
    give(state, packet, chosenMatch(state, packet), out);
  }

  private void give(IntakeState state, Packet packet, ChannelMatch match, Output out) {
    if (match.columns.length == 0) {
      out.ignored();
    } else {
      out.converted(converter.convert(state, packet, match));
    }
  }

  /** A packet's match, without its accelerometer if the stream has a better one. */
  private ChannelMatch chosenMatch(IntakeState state, Packet packet) {
    return chosenMatch(state, packet, match(packet, true));
  }

  private ChannelMatch chosenMatch(IntakeState state, Packet packet, ChannelMatch match) {
    String offered = match.accelerometer();
    return offered == null || offered.equals(state.source) ? match : match(packet, false);
  }

  @SuppressWarnings("ReferenceEquality") // Equal names in other objects are found in the map.
  private ChannelMatch match(Packet packet, boolean withAccelerometer) {
    int slot = System.identityHashCode(packet.channels()) & (RECENT_MATCHES - 1);
    Matched known = recent[slot];
    if (known == null
        || known.names.channels != packet.channels()
        || known.names.units != packet.units()
        || known.names.withAccelerometer != withAccelerometer) {
      if (hasVastNames(packet)) {
        return new ChannelMatch(schema, packet.channels(), packet.units(), withAccelerometer);
      }
      Names names = new Names(packet.channels(), packet.units(), withAccelerometer);
      known = new Matched(names, match(names));
      recent[slot] = known;
    }
    return known.match;
  }

  private ChannelMatch match(Names names) {
    ChannelMatch match = matches.get(names);
    if (match == null) {
      if (matches.size() >= MAX_MATCHES) {
        matches.clear();
      }
      match = new ChannelMatch(schema, names.channels, names.units, names.withAccelerometer);
      matches.put(names, match);
    }
    return match;
  }

  private static boolean hasVastNames(Packet packet) {
    return packet.heapBytes() - (long) Float.BYTES * packet.values().length > MAX_KEPT_NAME_BYTES;
  }

  private static long lengthMicros(Packet packet) {
    return packet.timeOf(packet.rows()) - packet.timeMicros();
  }
}
