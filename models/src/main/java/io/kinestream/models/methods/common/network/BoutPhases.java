package io.kinestream.models.methods.common.network;

import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.plan.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Divides each bout of an activity into states by the time since it began and the time until it
 * ends. State {@code label * count() + phase} is that phase of that activity.
 *
 * @param opening the seconds that each phase before the middle lasts
 * @param closing the same for the phases after it
 */
record BoutPhases(List<Double> opening, List<Double> closing) {
  private static final int MAX_PHASES = 6;

  static BoutPhases read(Settings settings) {
    return new BoutPhases(
        durations(settings, "start", "400ms", "1200ms"), durations(settings, "end", "800ms"));
  }

  private static List<Double> durations(Settings settings, String key, String... fallback) {
    List<Double> seconds = settings.secondsList(key, fallback);
    if (seconds.size() > MAX_PHASES || seconds.contains(0.0)) {
      throw settings.refuse(
          key, "must list at most " + MAX_PHASES + " durations, each more than zero");
    }
    return seconds;
  }

  int count() {
    return opening.size() + 1 + closing.size();
  }

  String unit(int state) {
    int phase = state % count();
    int afterMiddle = phase - opening.size();
    if (afterMiddle == 0) {
      return "middle";
    }
    return afterMiddle < 0
        ? numbered("start", phase + 1, opening)
        : numbered("end", afterMiddle, closing);
  }

  private static String numbered(String name, int number, List<Double> phases) {
    return phases.size() == 1 ? name : name + "_" + number;
  }

  /**
   * The state of each sample, or {@link Segment#UNLABELLED}. A short bout has its phases shrunk to
   * leave the middle its share. A bout that the segment cuts off has no phases at that side.
   */
  int[] states(Segment segment, double rateHz) {
    int[] states = segment.labels().clone();
    double edges =
        Stream.concat(opening.stream(), closing.stream()).mapToDouble(seconds -> seconds).sum();
    for (Segment.Run run : segment.runs()) {
      int middle = run.label() * count() + opening.size();
      Arrays.fill(states, run.from(), run.to(), middle);
      double perSecond = Math.min(rateHz, run.length() * (count() - 1.0) / count() / edges);
      double from = run.from();
      for (int phase = 0; phase < opening.size() && run.from() > 0; phase++) {
        double to = from + perSecond * opening.get(phase);
        Arrays.fill(
            states, (int) Math.round(from), (int) Math.round(to), middle - opening.size() + phase);
        from = to;
      }
      double to = run.to();
      for (int phase = closing.size() - 1; phase >= 0 && run.to() < states.length; phase--) {
        double start = to - perSecond * closing.get(phase);
        Arrays.fill(states, (int) Math.round(start), (int) Math.round(to), middle + 1 + phase);
        to = start;
      }
    }
    return states;
  }
}
