package io.kinestream.evaluation.gait;

import io.kinestream.models.methods.intent.gait.GaitDetector;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** How often the detector fires in each activity, and how long after an event. */
public final class EventCounts {
  private final Schema schema;
  private final long[] samples;
  private final long[] events;
  private final DescriptiveStatistics heelDelays = new DescriptiveStatistics();
  private final DescriptiveStatistics toeDelays = new DescriptiveStatistics();

  public EventCounts(Schema schema) {
    this.schema = schema;
    samples = new long[schema.labels().size() + 1];
    events = new long[samples.length];
  }

  /** Counts each event under the label at its report, as a reader of intents would. */
  public void add(Segment segment, List<GaitDetector.Detection> found) {
    for (int label : segment.labels()) {
      samples[label - Segment.UNLABELLED]++;
    }
    for (GaitDetector.Detection detection : found) {
      events[segment.labels()[detection.row()] - Segment.UNLABELLED]++;
      (detection.event().heelContact() ? heelDelays : toeDelays)
          .addValue(detection.lag() * 1000 / schema.rateHz());
    }
  }

  public void print(PrintWriter out) {
    out.printf(
        Locale.ROOT, "%n%-24s %9s %8s %11s%n", "activity", "minutes", "events", "per minute");
    for (int i = 0; i < samples.length; i++) {
      if (samples[i] > 0) {
        double minutes = samples[i] / schema.rateHz() / 60;
        out.printf(
            Locale.ROOT,
            "%-24s %9.1f %8d %11.2f%n",
            i == 0 ? "(unlabelled)" : schema.labels().get(i - 1),
            minutes,
            events[i],
            events[i] / minutes);
      }
    }
    out.println();
    out.println("From a heel contact to its report: " + spread(heelDelays));
    out.println("From a toe off to its report: " + spread(toeDelays));
  }

  static String spread(DescriptiveStatistics millis) {
    return millis.getN() == 0
        ? "none found"
        : String.format(
            Locale.ROOT,
            "median %.0f ms, 5%% to 95%% from %.0f to %.0f ms",
            millis.getPercentile(50),
            millis.getPercentile(5),
            millis.getPercentile(95));
  }
}
