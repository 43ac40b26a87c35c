package io.kinestream.datasets.survey;

import io.kinestream.datasets.Dataset;
import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.Progress;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Reads recordings once, and counts what they hold. */
public final class DataSurvey {
  /** A step this many periods long has skipped a sample; jitter makes shorter ones. */
  private static final double GAP_PERIODS = 1.75;

  private final Map<String, ChannelCount> channels = new LinkedHashMap<>();
  private final Map<String, DataSummary.LabelSummary> labels = new TreeMap<>();
  private final List<DataSummary.SessionSummary> sessions = new ArrayList<>();

  private static final class ChannelCount {
    final DoubleSummaryStatistics values = new DoubleSummaryStatistics();
    final Set<Double> rates = new TreeSet<>();
    long missing;
  }

  private DataSurvey() {}

  public static DataSummary of(Dataset dataset, Progress progress) {
    DataSurvey survey = new DataSurvey();
    for (Recording recording : dataset.recordings()) {
      survey.add(recording);
      progress.advance("Reading", survey.sessions.size(), dataset.recordings().size());
    }
    List<DataSummary.ChannelSummary> channels = new ArrayList<>();
    survey.channels.forEach(
        (name, count) -> {
          DoubleSummaryStatistics values = count.values;
          boolean none = values.getCount() == 0;
          channels.add(
              new DataSummary.ChannelSummary(
                  name,
                  dataset.unitOf(name),
                  List.copyOf(count.rates),
                  values.getCount(),
                  count.missing,
                  none ? null : values.getMin(),
                  none ? null : values.getAverage(),
                  none ? null : values.getMax()));
        });
    return new DataSummary(
        dataset.formats(),
        channels,
        List.copyOf(survey.labels.values()),
        survey.sessions,
        dataset.assumptions());
  }

  private void add(Recording recording) {
    Coverage coverage = new Coverage();
    LabelTrack track =
        recording.read(
            packet -> {
              coverage.add(packet);
              count(packet);
            });
    String label = track.at(coverage.start);
    long from = coverage.start;
    for (LabelTrack.Mark mark : track.marks()) {
      if (mark.timeMicros() > from && mark.timeMicros() < coverage.end) {
        addBout(label, mark.timeMicros() - from);
        from = mark.timeMicros();
        label = track.at(from);
      }
    }
    addBout(label, coverage.end - from);
    StreamId stream = recording.stream();
    sessions.add(
        new DataSummary.SessionSummary(
            stream.subject(),
            stream.session(),
            coverage.start,
            (coverage.end - coverage.start) / 1e6,
            coverage.gaps,
            coverage.longestGap / 1e6,
            coverage.longestGapStart));
  }

  private void addBout(String label, long micros) {
    labels.merge(
        label,
        new DataSummary.LabelSummary(label, micros / 1e6, 1),
        (sum, bout) ->
            new DataSummary.LabelSummary(label, sum.seconds() + bout.seconds(), sum.bouts() + 1));
  }

  private void count(Packet packet) {
    float[] values = packet.values();
    for (int column = 0; column < packet.width(); column++) {
      ChannelCount count =
          channels.computeIfAbsent(packet.channels().get(column), name -> new ChannelCount());
      count.rates.add(packet.rateHz());
      for (int at = column; at < values.length; at += packet.width()) {
        if (Float.isNaN(values[at])) {
          count.missing++;
        } else {
          count.values.accept(values[at]);
        }
      }
    }
  }

  /** The time that one recording spans, and its sensors' gaps. */
  private static final class Coverage {
    private final Map<String, Packet> latest = new HashMap<>();
    long start = Long.MAX_VALUE;
    long end = Long.MIN_VALUE;
    long gaps;
    long longestGap;
    long longestGapStart;

    void add(Packet packet) {
      start = Math.min(start, packet.timeMicros());
      end = Math.max(end, packet.timeOf(packet.rows()));
      Packet before = latest.put(packet.channels().get(0), packet);
      if (before != null
          && (packet.timeMicros() - before.timeOf(before.rows() - 1)) * packet.rateHz()
              > GAP_PERIODS * 1e6) {
        gaps++;
        long due = before.timeOf(before.rows());
        if (packet.timeMicros() - due > longestGap) {
          longestGap = packet.timeMicros() - due;
          longestGapStart = due;
        }
      }
    }
  }
}
