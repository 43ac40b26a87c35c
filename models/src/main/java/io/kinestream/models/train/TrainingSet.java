package io.kinestream.models.train;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.Refusal;
import io.kinestream.models.StreamId;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.runtime.align.Aligner;
import io.kinestream.models.runtime.align.AlignmentState;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Progress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Recordings aligned as a stream's would be, and held in memory. */
public record TrainingSet(Schema schema, List<Segment> segments) {
  private static final int MAX_NAMED = 12;

  /**
   * Reads recordings. Unless the recipe says otherwise, the model gets every channel, and the rate
   * at which most values were recorded.
   */
  public static TrainingSet of(List<Recording> recordings, Recipe recipe, Progress progress) {
    List<Recording> held = new ArrayList<>();
    Set<String> labels = new TreeSet<>();
    Set<String> channels = new LinkedHashSet<>();
    Map<Double, Long> valuesByRate = new TreeMap<>();
    for (Recording recording : recordings) {
      List<Packet> packets = new ArrayList<>();
      LabelTrack track = recording.read(packets::add);
      held.add(Recording.of(recording.stream(), packets, track));
      track.marks().forEach(mark -> labels.add(mark.label()));
      for (Packet packet : packets) {
        channels.addAll(packet.channels());
        if (recipe.channels().isEmpty()
            || !Collections.disjoint(recipe.channels(), packet.channels())) {
          valuesByRate.merge(packet.rateHz(), (long) packet.values().length, Long::sum);
        }
      }
      progress.advance("Reading", held.size(), recordings.size());
    }
    labels.remove(LabelTrack.UNLABELLED);
    if (labels.size() < 2) {
      throw new InputException(
          "Training needs at least two activities, and the data has "
              + (labels.isEmpty() ? "no labels." : "only " + labels + "."));
    }
    requireChannels(recipe.channels(), channels, "Recipe " + recipe.name());
    double rateHz =
        recipe.rateHz() > 0
            ? recipe.rateHz()
            : Collections.max(valuesByRate.entrySet(), Map.Entry.comparingByValue()).getKey();
    Schema schema =
        new Schema(
            recipe.channels().isEmpty() ? List.copyOf(channels) : recipe.channels(),
            rateHz,
            List.copyOf(labels));
    return new TrainingSet(schema, align(held, schema, progress));
  }

  /** Aligns recordings to a schema. A label that the schema lacks counts as unlabelled. */
  public static List<Segment> align(List<Recording> recordings, Schema schema, Progress progress) {
    Aligner aligner = new Aligner(schema);
    List<Segment> segments = new ArrayList<>();
    for (Recording recording : recordings) {
      Pieces pieces = new Pieces(schema.width());
      AlignmentState state = new AlignmentState();
      Set<String> channels = new LinkedHashSet<>();
      LabelTrack track =
          recording.read(
              packet -> {
                channels.addAll(packet.channels());
                if (!Collections.disjoint(packet.channels(), schema.channels())) {
                  aligner.accept(state, packet, pieces);
                }
              });
      aligner.release(state, recording.stream(), pieces);
      String place =
          "session " + recording.stream().session() + " of " + recording.stream().subject();
      requireChannels(schema.channels(), channels, "For " + place + ", the model");
      if (!pieces.refusals.isEmpty()) {
        progress.notice(
            pieces.refusals.size()
                + " packets of "
                + place
                + " were left out. "
                + pieces.refusals.get(0).detail());
      }
      pieces.all.forEach(
          piece -> segments.add(labelled(recording.stream(), piece.build(), track, schema)));
    }
    return segments;
  }

  /** Refuses data that lacks some channels, in a message whose subject is {@code who}. */
  public static void requireChannels(List<String> wanted, Collection<String> present, String who) {
    List<String> missing = wanted.stream().filter(name -> !present.contains(name)).toList();
    if (!missing.isEmpty()) {
      throw new InputException(
          who
              + " needs channels that the data lacks: "
              + some(missing)
              + ". The data has "
              + some(present)
              + ".");
    }
  }

  private static String some(Collection<String> names) {
    String first = names.stream().limit(MAX_NAMED).collect(Collectors.joining(", "));
    return names.size() > MAX_NAMED
        ? first + " and " + (names.size() - MAX_NAMED) + " more"
        : first;
  }

  private static Segment labelled(
      StreamId stream, Frames samples, LabelTrack track, Schema schema) {
    int[] labels = new int[samples.count()];
    Arrays.setAll(
        labels,
        row ->
            schema.labels().indexOf(track.ofSample(samples.timesMicros()[row], schema.rateHz())));
    return new Segment(stream, samples, labels);
  }

  /** Joins aligned samples into one piece for each segment. */
  private static final class Pieces implements Aligner.Output {
    private final int width;
    private final List<Frames.Builder> all = new ArrayList<>();
    private final Map<Integer, Frames.Builder> byTimeline = new HashMap<>();
    private final List<Refusal> refusals = new ArrayList<>();

    Pieces(int width) {
      this.width = width;
    }

    @Override
    public void samples(StreamId stream, int timeline, boolean fresh, Frames samples) {
      if (fresh) {
        Frames.Builder piece = new Frames.Builder(width, samples.count());
        all.add(piece);
        byTimeline.put(timeline, piece);
      }
      requireNonNull(byTimeline.get(timeline)).addAll(samples);
    }

    @Override
    public void refused(Refusal refusal) {
      refusals.add(refusal);
    }
  }
}
