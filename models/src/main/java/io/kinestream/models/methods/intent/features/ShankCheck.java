package io.kinestream.models.methods.intent.features;

import io.kinestream.models.InputException;
import io.kinestream.models.methods.intent.gait.GaitDetector;
import io.kinestream.models.methods.intent.gait.Shanks;
import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.plan.Training;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** Keeps a gyroscope that is worn elsewhere, such as a phone's, from passing for a shank's. */
final class ShankCheck {
  /** In its liveliest seconds a shank gives nearly two events each, and a waist next to none. */
  private static final double MIN_EVENTS_A_SECOND = 0.5;

  private ShankCheck() {}

  /** Refuses a channel whose name gives no place, unless it has strides whenever it moves. */
  static void requireUnlessNamedSo(Training training, int column) {
    String name = training.schema().channels().get(column);
    if (!Channel.of(name).place().isEmpty()) {
      return;
    }
    if (eventsInLivelySeconds(training, column) < MIN_EVENTS_A_SECOND) {
      throw new InputException(
          "Gait events need the angular velocity of a shank. No channel is named so, and "
              + name
              + " does not swing like one. If a sensor is on a shank, name its channel with intent_front_end.right_shank or intent_front_end.left_shank.");
    }
    training
        .progress()
        .notice(
            "No channel is named as a shank's, so gait events come from "
                + name
                + ", which swings like one. They are mistimed if the sensor is worn elsewhere.");
  }

  /** The mean count of events in the seconds that move at least half as much as the liveliest. */
  private static double eventsInLivelySeconds(Training training, int column) {
    GaitDetector detector =
        new GaitDetector(new Shanks(column, Shanks.ABSENT), training.schema().rateHz());
    int second = training.schema().samplesIn(1);
    List<Double> movements = new ArrayList<>();
    List<Integer> events = new ArrayList<>();
    for (Segment segment : training.segments()) {
      int first = events.size();
      Frames samples = segment.frames();
      for (int from = 0; from < samples.count(); from += second) {
        movements.add(
            IntStream.range(from, Math.min(samples.count(), from + second))
                .mapToDouble(row -> Math.abs(samples.value(row, column)))
                .sum());
        events.add(0);
      }
      for (GaitDetector.Detection detection : detector.detect(samples)) {
        int at = first + detection.row() / second;
        events.set(at, events.get(at) + 1);
      }
    }
    double lively =
        StatUtils.percentile(movements.stream().mapToDouble(movement -> movement).toArray(), 99)
            / 2;
    return IntStream.range(0, events.size())
        .filter(i -> movements.get(i) >= lively)
        .map(events::get)
        .average()
        .orElse(0);
  }
}
