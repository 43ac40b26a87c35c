package io.kinestream.evaluation.samples;

import io.kinestream.models.InputException;
import io.kinestream.models.runtime.guard.SignalGuard;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.store.StoredModel;
import io.kinestream.models.train.TrainingSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/**
 * Recordings on one rate and set of channels.
 *
 * @param segments finite samples, repaired as a stream's would be
 */
public record AlignedData(Schema schema, List<Segment> segments) {

  /** The recordings as a model would see them. */
  public static AlignedData of(List<Recording> recordings, StoredModel model, Progress progress) {
    return cleaned(
        model.schema(), model.ranges(), TrainingSet.align(recordings, model.schema(), progress));
  }

  /**
   * Recordings on which a model is to be scored. It warns of subjects that the model learnt from.
   *
   * @param source what to call the recordings, if they have none of the model's labels
   */
  public static AlignedData labelled(
      List<Recording> recordings, String source, StoredModel model, Progress progress) {
    AlignedData data = of(recordings, model, progress);
    if (data.segments.stream().allMatch(segment -> segment.runs().isEmpty())) {
      throw new InputException(
          source + " has none of the model's labels, which are " + model.schema().labels() + ".");
    }
    List<String> seen =
        data.segments.stream()
            .map(segment -> segment.stream().subject())
            .distinct()
            .filter(model.provenance().subjects()::contains)
            .toList();
    if (!seen.isEmpty()) {
      progress.notice(
          "The model was trained on " + seen + ", so figures will be better than for new wearers.");
    }
    return data;
  }

  /**
   * Every channel of the recordings, at the highest rate among them. One label, or none, is enough.
   */
  public static AlignedData of(List<Recording> recordings, Progress progress) {
    Set<String> channels = new LinkedHashSet<>();
    Set<String> labels = new TreeSet<>();
    NavigableSet<Double> rates = new TreeSet<>();
    for (int i = 0; i < recordings.size(); i++) {
      LabelTrack track =
          recordings
              .get(i)
              .read(
                  packet -> {
                    channels.addAll(packet.channels());
                    rates.add(packet.rateHz());
                  });
      track.marks().forEach(mark -> labels.add(mark.label()));
      progress.advance("Reading", i + 1, recordings.size());
    }
    if (rates.isEmpty()) {
      throw new InputException("The recordings have no samples.");
    }
    labels.remove(LabelTrack.UNLABELLED);
    Schema schema = new Schema(List.copyOf(channels), rates.last(), List.copyOf(labels));
    List<Segment> raw = TrainingSet.align(recordings, schema, progress);
    return cleaned(schema, SignalGuard.fit(schema, raw), raw);
  }

  private static AlignedData cleaned(Schema schema, Weights ranges, List<Segment> raw) {
    SignalGuard guard = new SignalGuard(schema, ranges);
    return new AlignedData(
        schema,
        raw.stream()
            .map(
                segment ->
                    new Segment(
                        segment.stream(),
                        guard.clean(guard.start(), segment.frames()),
                        segment.labels()))
            .toList());
  }
}
