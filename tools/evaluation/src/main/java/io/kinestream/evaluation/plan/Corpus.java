package io.kinestream.evaluation.plan;

import io.kinestream.datasets.Dataset;
import io.kinestream.datasets.reading.Trigger;
import io.kinestream.evaluation.disturb.Disturbance;
import io.kinestream.evaluation.metrics.Truth;
import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;

/** The labelled recordings of an evaluation, read once and held in memory. */
public record Corpus(List<Entry> entries, List<String> channels) {
  /**
   * A recording with its truth.
   *
   * @param digest SHA-256 of its names, samples and labels
   */
  public record Entry(
      StreamId stream,
      List<Packet> packets,
      LabelTrack labels,
      Truth truth,
      String digest,
      Dataset.Place place) {
    public String subject() {
      return stream.subject();
    }

    /** This recording after a disturbance, which depends on the seed and the stream alone. */
    Entry disturbed(Disturbance disturbance, long seed) {
      SplittableRandom random =
          new SplittableRandom(31 * (31 * seed + stream.hashCode()) + disturbance.key().hashCode());
      List<Packet> changed = new ArrayList<>();
      LabelTrack track =
          disturbance
              .apply(Recording.of(stream, packets, labels), truth, random)
              .read(changed::add);
      return new Entry(
          stream,
          changed,
          track,
          disturbance.keepsTimes() ? truth : Truth.of(changed, track),
          digest + disturbance.key(),
          place);
    }
  }

  /** Reads recordings, and leaves out those that have no label. */
  public static Corpus read(Dataset data, Progress progress) {
    return read(data.recordings(), data::placeOf, progress);
  }

  /** Reads recordings that all lie in one place. */
  public static Corpus read(List<Recording> recordings, Progress progress) {
    return read(recordings, stream -> new Dataset.Place("data", ""), progress);
  }

  private static Corpus read(
      List<Recording> recordings, Function<StreamId, Dataset.Place> places, Progress progress) {
    List<Entry> entries = new ArrayList<>();
    Set<String> channels = new LinkedHashSet<>();
    for (int i = 0; i < recordings.size(); i++) {
      StreamId stream = recordings.get(i).stream();
      List<Packet> packets = new ArrayList<>();
      LabelTrack labels = recordings.get(i).read(packets::add);
      Truth truth = Truth.of(packets, labels);
      if (!truth.bouts().isEmpty()) {
        entries.add(
            new Entry(
                stream,
                List.copyOf(packets),
                labels,
                truth,
                digest(stream, packets, labels),
                places.apply(stream)));
        packets.forEach(packet -> channels.addAll(packet.channels()));
      }
      progress.advance("Reading", i + 1, recordings.size());
    }
    if (entries.isEmpty()) {
      throw new InputException("Evaluation needs labelled recordings, and the data has no labels.");
    }
    if (entries.size() < recordings.size()) {
      progress.notice(
          (recordings.size() - entries.size())
              + " of "
              + recordings.size()
              + " recordings have no labels and are left out.");
    }
    return new Corpus(List.copyOf(entries), List.copyOf(channels));
  }

  /** These recordings, with intents judged by the trigger labels of the data's files. */
  public Corpus withTriggers(Dataset data) {
    Map<StreamId, List<Trigger>> triggers =
        data.recordings().stream().collect(Collectors.toMap(Recording::stream, data::triggersOf));
    List<Entry> triggered = new ArrayList<>();
    for (Entry entry : entries) {
      List<Trigger> listed = triggers.getOrDefault(entry.stream, List.of());
      if (listed.isEmpty()) {
        throw new InputException(
            "--triggers needs the post files of ENABL3S (--format enabl3s-post), and session "
                + entry.stream.session()
                + " of "
                + entry.subject()
                + " lists no gait events.");
      }
      triggered.add(
          new Entry(
              entry.stream,
              entry.packets,
              entry.labels,
              entry.truth.withTriggers(listed),
              entry.digest,
              entry.place));
    }
    return new Corpus(List.copyOf(triggered), channels);
  }

  public boolean hasTriggers() {
    return !entries.get(0).truth.triggers().isEmpty();
  }

  /** The names of the DATA arguments. */
  public List<String> dataNames() {
    return entries.stream().map(entry -> entry.place.data()).distinct().toList();
  }

  /** Names each recording's top folder for tables: after its DATA, if there are several. */
  public Function<Dataset.Place, String> folderNames() {
    boolean several = dataNames().size() > 1;
    return place ->
        place.folder().isEmpty()
            ? place.data()
            : (several ? place.data() + "/" : "") + place.folder();
  }

  public List<String> subjects() {
    return entries.stream().map(Entry::subject).distinct().sorted().toList();
  }

  public List<String> labels() {
    return entries.stream()
        .flatMap(entry -> entry.truth.bouts().stream())
        .map(Truth.Bout::label)
        .distinct()
        .sorted()
        .toList();
  }

  public String digest() {
    return DigestUtils.sha256Hex(entries.stream().map(Entry::digest).collect(Collectors.joining()));
  }

  private static String digest(StreamId stream, List<Packet> packets, LabelTrack labels) {
    MessageDigest digest = DigestUtils.getSha256Digest();
    DigestUtils.updateDigest(digest, stream + "\n" + labels);
    for (Packet packet : packets) {
      ByteBuffer bytes =
          ByteBuffer.allocate(Long.BYTES + Double.BYTES + Float.BYTES * packet.values().length);
      bytes
          .putLong(packet.timeMicros())
          .putDouble(packet.rateHz())
          .asFloatBuffer()
          .put(packet.values());
      DigestUtils.updateDigest(digest, String.join("\n", packet.channels())).update(bytes.array());
    }
    return HexFormat.of().formatHex(digest.digest());
  }
}
