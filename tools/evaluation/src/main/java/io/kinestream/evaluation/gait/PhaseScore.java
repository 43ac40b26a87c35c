package io.kinestream.evaluation.gait;

import io.kinestream.models.InputException;
import io.kinestream.models.methods.intent.gait.GaitDetector;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.GaitEvent;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/**
 * Compares the right leg's events with labels of gait phases. The first stride of a segment is not
 * judged: neither its first labelled heel contact, nor a toe off less than a stride from its start.
 */
public final class PhaseScore {
  private static final long TOLERANCE_MICROS = 60_000;

  private final int contact;
  private final int swing;
  private final DescriptiveStatistics heelOffsets = new DescriptiveStatistics();
  private final DescriptiveStatistics toeOffsets = new DescriptiveStatistics();
  private int contacts;
  private int placed;
  private int reported;
  private int strides;
  private int withOneToeOff;

  /** Takes the label that starts at heel contact, and then that of the swing. */
  public PhaseScore(List<String> phases, List<String> labels) {
    if (phases.size() != 2 || !labels.containsAll(phases)) {
      throw new InputException(
          "--phases takes two of the data's labels, which are "
              + labels
              + ", not "
              + phases
              + ". Choose the column of phases with --label-column.");
    }
    contact = labels.indexOf(phases.get(0));
    swing = labels.indexOf(phases.get(1));
  }

  public void add(Segment segment, List<GaitDetector.Detection> found) {
    Frames frames = segment.frames();
    long[] labelled = starts(segment, contact);
    long[] swings = starts(segment, swing);
    List<GaitDetector.Detection> right =
        found.stream().filter(detection -> !detection.event().left()).toList();
    for (int i = 1; i < labelled.length; i++) {
      long from = labelled[i - 1];
      long to = labelled[i];
      judgeHeelContact(frames, right, to);
      Arrays.stream(swings)
          .filter(time -> time > from && time < to && time - frames.timesMicros()[0] >= to - from)
          .findFirst()
          .ifPresent(time -> judgeToeOff(right, from, time, to));
    }
  }

  private void judgeHeelContact(Frames frames, List<GaitDetector.Detection> found, long labelled) {
    contacts++;
    found.stream()
        .filter(detection -> detection.event().heelContact())
        .min(
            Comparator.comparingLong(
                detection -> Math.abs(detection.event().timeMicros() - labelled)))
        .ifPresent(
            nearest -> {
              long offset = nearest.event().timeMicros() - labelled;
              heelOffsets.addValue(offset / 1e3);
              placed += Math.abs(offset) <= TOLERANCE_MICROS ? 1 : 0;
              reported +=
                  Math.abs(frames.timesMicros()[nearest.row()] - labelled) <= TOLERANCE_MICROS
                      ? 1
                      : 0;
            });
  }

  private void judgeToeOff(
      List<GaitDetector.Detection> found, long from, long swingStart, long to) {
    strides++;
    List<GaitEvent> toeOffs =
        found.stream()
            .map(GaitDetector.Detection::event)
            .filter(
                event ->
                    !event.heelContact() && event.timeMicros() > from && event.timeMicros() < to)
            .toList();
    if (toeOffs.size() == 1) {
      withOneToeOff++;
      toeOffsets.addValue((toeOffs.get(0).timeMicros() - swingStart) / 1e3);
    }
  }

  private static long[] starts(Segment segment, int phase) {
    return segment.runs().stream()
        .filter(run -> run.label() == phase && run.from() > 0)
        .mapToLong(run -> segment.frames().timesMicros()[run.from()])
        .toArray();
  }

  public void print(PrintWriter out) {
    out.println();
    out.println("Right heel contacts within 60 ms of the label: " + placed + " of " + contacts);
    out.println("  also reported within 60 ms of it: " + reported + " of " + contacts);
    out.println("  offset from the label: " + EventCounts.spread(heelOffsets));
    out.println("Strides with one right toe off: " + withOneToeOff + " of " + strides);
    out.println("  offset from the start of the swing: " + EventCounts.spread(toeOffsets));
  }
}
