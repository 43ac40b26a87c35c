package io.kinestream.evaluation.disturb;

import io.kinestream.evaluation.metrics.Truth;
import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Function;

/** A way in which life differs from the recordings that a model was trained on. */
public enum Disturbance {
  /** Each device is worn in another, uniformly random orientation. */
  TURNED,
  /** The steady bouts come in a random order, joined end to end. */
  SHUFFLED,
  /** The gyroscopes' values are missing. */
  NO_GYRO,
  /** Each accelerometer axis has a wrong gain and offset, and each gyroscope axis a bias. */
  MISCALIBRATED;

  /** Reads a name, or several joined by plus signs. */
  public static List<Disturbance> parse(String text) {
    return Arrays.stream(text.split("\\+", -1)).map(Disturbance::named).distinct().toList();
  }

  private static Disturbance named(String name) {
    return Arrays.stream(values())
        .filter(kind -> kind.key().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "--disturb takes turned, shuffled, no-gyro and miscalibrated, alone or joined by +, not \""
                        + name
                        + "\"."));
  }

  /** The name in options and reports. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Whether every sample keeps its time and label. */
  public boolean keepsTimes() {
    return this != SHUFFLED;
  }

  /** Whether it changes any of some channels, going by their names. */
  public boolean changes(List<String> channels) {
    return switch (this) {
      case TURNED -> !SensorErrors.turning(channels, new SplittableRandom(0)).isEmpty();
      case SHUFFLED -> true;
      case NO_GYRO -> hasKind(channels, Channel.Kind.GYROSCOPE);
      case MISCALIBRATED ->
          hasKind(channels, Channel.Kind.GYROSCOPE)
              || hasKind(channels, Channel.Kind.ACCELEROMETER);
    };
  }

  private static boolean hasKind(List<String> channels, Channel.Kind kind) {
    return channels.stream().anyMatch(name -> Channel.of(name).kind() == kind);
  }

  /** A disturbed copy of a recording. */
  public Recording apply(Recording recording, Truth truth, SplittableRandom random) {
    List<Packet> packets = new ArrayList<>();
    LabelTrack labels = recording.read(packets::add);
    List<String> channels =
        packets.stream().flatMap(packet -> packet.channels().stream()).distinct().toList();
    Function<SensorErrors, Recording> with =
        errors ->
            Recording.of(recording.stream(), packets.stream().map(errors::apply).toList(), labels);
    return switch (this) {
      case TURNED -> with.apply(SensorErrors.turning(channels, random));
      case SHUFFLED -> ShuffledBouts.of(recording, packets, truth, random);
      case NO_GYRO -> with.apply(SensorErrors.losingGyroscopes(channels));
      case MISCALIBRATED -> with.apply(SensorErrors.miscalibrating(channels, packets, random));
    };
  }
}
