package io.kinestream.gateway.formats;

import io.kinestream.models.Packet;
import io.kinestream.models.Refusal;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.align.Aligner;
import io.kinestream.models.runtime.align.AlignmentState;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the gateway knows of the job's model. It learns what the job would make of a packet by
 * offering it to the job's own aligner, so that the two cannot disagree.
 */
public final class ServedModel {
  private static final Aligner ANY_CHANNEL = new Aligner(new Schema(List.of("any"), 1, List.of()));

  private final @Nullable Aligner aligner;
  private final List<String> channels;
  private final List<String> labels;
  private final boolean suitsPhones;
  private final boolean needsGyroscope;
  private final Predicate<String> hasAnotherModel;

  /** What an aligner gave for one packet of a new stream. */
  private static final class Trial implements Aligner.Output {
    @Nullable Refusal refusal;
    boolean complete;

    @Override
    public void samples(StreamId stream, int timeline, boolean fresh, Frames samples) {
      complete =
          IntStream.range(0, samples.width())
              .noneMatch(column -> Float.isNaN(samples.value(0, column)));
    }

    @Override
    public void refused(Refusal refused) {
      refusal = refused;
    }
  }

  private ServedModel(
      @Nullable Aligner aligner,
      List<String> channels,
      List<String> labels,
      Predicate<String> hasAnotherModel) {
    this.hasAnotherModel = hasAnotherModel;
    this.aligner = aligner;
    this.channels = channels;
    this.labels = List.copyOf(labels);
    suitsPhones = aligner == null || fillsEveryChannel(aligner, PhoneMotion.CHANNELS);
    needsGyroscope =
        aligner != null && suitsPhones && !fillsEveryChannel(aligner, PhoneMotion.ACCELEROMETER);
  }

  public static ServedModel of(Schema schema) {
    return new ServedModel(
        new Aligner(schema), schema.channels(), schema.labels(), subject -> false);
  }

  /** A model whose channels are not known, so that no packet is refused for its channels. */
  public static ServedModel unknown(List<String> likelyLabels) {
    return new ServedModel(null, List.of(), likelyLabels, subject -> false);
  }

  /**
   * The same model, except for subjects with a deployed one, whose channels are the job's to check.
   */
  public ServedModel exceptFor(Predicate<String> subjects) {
    return new ServedModel(aligner, channels, labels, subjects);
  }

  /** The model's channels, or none if they are not known. */
  List<String> channels() {
    return channels;
  }

  /** The activities that phones are offered and shown. */
  public List<String> labels() {
    return labels;
  }

  public boolean needsGyroscope() {
    return needsGyroscope;
  }

  /** Why a phone cannot feed this model, or nothing if it can. */
  public Optional<String> phoneTrouble() {
    return suitsPhones
        ? Optional.empty()
        : Optional.of(
            "The model needs channels that a phone does not send: it has "
                + String.join(", ", channels)
                + ".");
  }

  /** Why the job would refuse a packet whatever its stream held, or nothing. */
  Optional<Refusal> check(Packet packet) {
    return aligner == null || hasAnotherModel.test(packet.stream().subject())
        ? checkClock(packet)
        : refusal(aligner, packet.slice(0, 1));
  }

  /** Why any model would refuse a packet's time or rate, or nothing. */
  static Optional<Refusal> checkClock(Packet packet) {
    return refusal(
        ANY_CHANNEL,
        new Packet(
            packet.stream(), packet.timeMicros(), packet.rateHz(), List.of("any"), new float[1]));
  }

  private static Optional<Refusal> refusal(Aligner aligner, Packet packet) {
    Trial trial = new Trial();
    aligner.accept(new AlignmentState(), packet, trial);
    return Optional.ofNullable(trial.refusal);
  }

  /** Tries a second of a phone at rest. */
  private static boolean fillsEveryChannel(Aligner aligner, List<String> sent) {
    float[] values = new float[50 * sent.size()];
    for (int at = 0; at < values.length; at += sent.size()) {
      values[at] = 1;
    }
    Packet packet =
        new Packet(new StreamId("trial", ""), 0, 50, sent, values).withUnits(PhoneMotion.UNITS);
    AlignmentState state = new AlignmentState();
    Trial trial = new Trial();
    aligner.accept(state, packet, trial);
    aligner.release(state, packet.stream(), trial);
    return trial.complete;
  }
}
