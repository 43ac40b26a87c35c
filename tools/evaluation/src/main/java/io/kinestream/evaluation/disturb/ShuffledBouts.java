package io.kinestream.evaluation.disturb;

import io.kinestream.evaluation.metrics.Truth;
import io.kinestream.models.Packet;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** Puts a recording's steady bouts in a random order, so that a model cannot lean on a routine. */
final class ShuffledBouts {
  private ShuffledBouts() {}

  /**
   * Unlabelled stretches go, as do changes of posture, whose labels are like {@code sit_to_stand}.
   */
  static Recording of(
      Recording recording, List<Packet> packets, Truth truth, SplittableRandom random) {
    List<Truth.Bout> bouts = new ArrayList<>(truth.bouts());
    bouts.removeIf(bout -> bout.label().contains("_to_"));
    if (bouts.isEmpty()) {
      return recording;
    }
    Collections.shuffle(bouts, new Random(random.nextLong()));
    List<Packet> joined = new ArrayList<>();
    LabelTrack.Builder labels = new LabelTrack.Builder();
    long next = truth.startMicros();
    for (Truth.Bout bout : bouts) {
      labels.mark(next, bout.label());
      long shift = next - bout.startMicros();
      for (Packet packet : packets) {
        int from = rowsBefore(packet, bout.startMicros());
        int to =
            bout.endMicros() > truth.endMicros()
                ? packet.rows()
                : rowsBefore(packet, bout.endMicros());
        if (from < to) {
          Packet part = packet.slice(from, to);
          Packet moved =
              new Packet(
                  part.stream(),
                  part.timeMicros() + shift,
                  part.rateHz(),
                  part.channels(),
                  part.values());
          joined.add(moved.withUnits(part.units()));
          next = Math.max(next, moved.timeOf(moved.rows()));
        }
      }
    }
    return Recording.of(recording.stream(), joined, labels.build());
  }

  /**
   * A time that is computed from a rate may be a little earlier than the label that starts there.
   */
  private static int rowsBefore(Packet packet, long timeMicros) {
    double slack = Math.min(1000, 0.5e6 / packet.rateHz());
    double rows = Math.ceil((timeMicros - packet.timeMicros() - slack) / 1e6 * packet.rateHz());
    return (int) Math.max(0, Math.min(packet.rows(), rows));
  }
}
