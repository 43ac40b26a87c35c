package io.kinestream.models.methods.common.network;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.plan.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/**
 * Joins a wearer's bouts end to end in a random order. Recordings of one routine would otherwise
 * teach the network what comes next, and recordings of one activity each would show it no change.
 *
 * @param share the share of each epoch's data that is spliced
 * @param longestSeconds a longer bout is cut into excerpts, of a quarter of this length or more
 */
record BoutSplicer(double share, double longestSeconds) {
  private static final int EXCERPTS_IN_A_SEGMENT = 8;

  private record Excerpt(Segment segment, int from, int to) {}

  static BoutSplicer read(Settings settings) {
    double share = settings.number("splice", 0, 0, 1);
    double longest = settings.seconds("splice_length", "30s");
    if (longest < 1) {
      throw settings.refuse("splice_length", "must be at least 1s");
    }
    return new BoutSplicer(share, longest);
  }

  /** New segments that together hold every labelled sample of these once. */
  List<Segment> splice(List<Segment> segments, double rateHz, SplittableRandom random) {
    List<Excerpt> excerpts = new ArrayList<>();
    for (Segment segment : segments) {
      for (Segment.Run run : segment.runs()) {
        for (int from = run.from(); from < run.to(); ) {
          int length = (int) Math.ceil(longestSeconds * rateHz * random.nextDouble(0.25, 1));
          int left = run.to() - from;
          int to = left - length < longestSeconds * rateHz / 4 ? run.to() : from + length;
          excerpts.add(new Excerpt(segment, from, to));
          from = to;
        }
      }
    }
    Collections.shuffle(excerpts, new Random(random.nextLong()));
    List<Segment> spliced = new ArrayList<>();
    for (int first = 0; first < excerpts.size(); first += EXCERPTS_IN_A_SEGMENT) {
      spliced.add(
          join(
              excerpts.subList(first, Math.min(excerpts.size(), first + EXCERPTS_IN_A_SEGMENT)),
              rateHz));
    }
    return spliced;
  }

  private static Segment join(List<Excerpt> excerpts, double rateHz) {
    Segment first = excerpts.get(0).segment();
    int width = first.frames().width();
    int count = excerpts.stream().mapToInt(excerpt -> excerpt.to() - excerpt.from()).sum();
    float[] values = new float[count * width];
    int[] labels = new int[count];
    int row = 0;
    for (Excerpt excerpt : excerpts) {
      int length = excerpt.to() - excerpt.from();
      System.arraycopy(
          excerpt.segment().frames().values(),
          excerpt.from() * width,
          values,
          row * width,
          length * width);
      System.arraycopy(excerpt.segment().labels(), excerpt.from(), labels, row, length);
      row += length;
    }
    long[] times = new long[count];
    Arrays.setAll(times, i -> (long) (i * 1e6 / rateHz));
    return new Segment(
        first.stream(), new Frames(width, count, times, new short[count], values), labels);
  }
}
