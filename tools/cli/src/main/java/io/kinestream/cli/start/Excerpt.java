package io.kinestream.cli.start;

import io.kinestream.evaluation.metrics.Judge;
import io.kinestream.evaluation.metrics.Scorecard;
import io.kinestream.evaluation.metrics.Truth;
import io.kinestream.models.Packet;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The part of a recording that the demo has time to stream. */
record Excerpt(StreamId stream, List<Packet> packets, LabelTrack labels) {
  /** The first seconds of each subject, taken from its recordings in turn. */
  static List<Excerpt> first(double seconds, List<Recording> recordings) {
    Map<String, Long> takenMicros = new HashMap<>();
    List<Excerpt> clips = new ArrayList<>();
    for (Recording recording : recordings) {
      long left =
          Math.round(seconds * 1e6) - takenMicros.getOrDefault(recording.stream().subject(), 0L);
      if (left > 0) {
        List<Packet> packets = new ArrayList<>();
        LabelTrack labels =
            recording.read(
                packet -> {
                  if (packets.isEmpty()
                      || packet.timeMicros() - packets.get(0).timeMicros() < left) {
                    packets.add(packet);
                  }
                });
        Excerpt clip = new Excerpt(recording.stream(), packets, labels);
        clips.add(clip);
        takenMicros.merge(recording.stream().subject(), clip.lengthMicros(), Long::sum);
      }
    }
    return clips;
  }

  long startMicros() {
    return packets.get(0).timeMicros();
  }

  Recording recording() {
    return Recording.of(stream, packets, labels);
  }

  /** Scores the clip up to its last result, since Ctrl-C may have cut it short. */
  Scorecard score(List<Result> results, Pipeline model) {
    long last = results.stream().mapToLong(Result::timeMicros).max().orElse(Long.MIN_VALUE);
    Judge.Scales scales =
        new Judge.Scales(0, model.schema().rateHz(), model.stages().frontEnd().hopSeconds());
    return Judge.score(Truth.of(packets, labels), results, time -> time <= last, scales);
  }

  private long lengthMicros() {
    Packet last = packets.get(packets.size() - 1);
    return last.timeOf(last.rows()) - startMicros();
  }
}
