package io.kinestream.models.train;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Segment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * A wearer's labelled time, cut into stretches and dealt to folds. Each fold gets a consecutive
 * part of every label's time, in whole bouts where there are enough of them, since a stretch of a
 * bout that was trained on says little about the next bout.
 */
final class Stretches {
  static final int FOLDS = 3;

  private static final double MIN_SECONDS = 5;

  /** After a cut within a bout, this much is not judged: its windows reach into the other side. */
  private static final double GUARD_SECONDS = 2;

  /**
   * Rows of a segment from {@code from} up to but excluding {@code to}.
   *
   * @param labels the answers that are right
   */
  record Stretch(int segment, int from, int judgedFrom, int to, List<Integer> labels, int fold) {}

  private final TrainingSet data;
  private final List<Stretch> all = new ArrayList<>();

  Stretches(TrainingSet data) {
    this.data = data;
    Map<List<Integer>, List<Stretch>> bouts = new LinkedHashMap<>();
    for (int i = 0; i < data.segments().size(); i++) {
      Segment segment = data.segments().get(i);
      List<Segment.Choice> labelled = new ArrayList<>(segment.choices());
      segment
          .runs()
          .forEach(
              run -> labelled.add(new Segment.Choice(List.of(run.label()), run.from(), run.to())));
      for (Segment.Choice bout : labelled) {
        bouts
            .computeIfAbsent(bout.labels(), labels -> new ArrayList<>())
            .add(new Stretch(i, bout.from(), bout.from(), bout.to(), bout.labels(), 0));
      }
    }
    int turn = 0;
    for (List<Stretch> ofLabel : bouts.values()) {
      deal(ofLabel, turn++);
    }
  }

  /** {@code turn} spreads the labels that have a single short bout over the folds. */
  private void deal(List<Stretch> bouts, int turn) {
    double total = bouts.stream().mapToLong(bout -> bout.to - bout.from).sum();
    long before = 0;
    for (Stretch bout : bouts) {
      long length = (long) bout.to - bout.from;
      long pieces =
          Math.max(
              1,
              Math.min(
                  Math.round(FOLDS * (length / total)),
                  length / data.schema().samplesIn(MIN_SECONDS)));
      for (int piece = 0; piece < pieces; piece++) {
        int from = bout.from + (int) (length * piece / pieces);
        int to = bout.from + (int) (length * (piece + 1) / pieces);
        int part = (int) (FOLDS * (before + (to - from) / 2.0) / total);
        int judgedFrom = piece == 0 ? from : from + data.schema().samplesIn(GUARD_SECONDS);
        all.add(
            new Stretch(bout.segment, from, judgedFrom, to, bout.labels, (part + turn) % FOLDS));
        before += to - from;
      }
    }
  }

  List<Stretch> heldBack(int fold) {
    return all.stream().filter(stretch -> stretch.fold == fold).toList();
  }

  /** The data with a fold's samples cut out, so that no training window holds any of them. */
  TrainingSet without(int fold) {
    Map<Integer, List<Stretch>> bySegment =
        heldBack(fold).stream()
            .sorted(Comparator.comparingInt(Stretch::from))
            .collect(Collectors.groupingBy(Stretch::segment));
    List<Segment> kept = new ArrayList<>();
    for (int i = 0; i < data.segments().size(); i++) {
      Segment segment = data.segments().get(i);
      int from = 0;
      for (Stretch stretch : bySegment.getOrDefault(i, List.of())) {
        kept.add(part(segment, from, stretch.from));
        from = stretch.to;
      }
      kept.add(part(segment, from, segment.labels().length));
    }
    kept.removeIf(segment -> segment.labels().length == 0);
    return new TrainingSet(data.schema(), kept);
  }

  private static Segment part(Segment whole, int from, int to) {
    Frames frames = whole.frames();
    int width = frames.width();
    return new Segment(
        whole.stream(),
        new Frames(
            width,
            to - from,
            Arrays.copyOfRange(frames.timesMicros(), from, to),
            Arrays.copyOfRange(frames.quality(), from, to),
            Arrays.copyOfRange(frames.values(), from * width, to * width)),
        Arrays.copyOfRange(whole.labels(), from, to),
        whole.choices().stream()
            .filter(choice -> choice.from() < to && choice.to() > from)
            .map(
                choice ->
                    new Segment.Choice(
                        choice.labels(),
                        Math.max(from, choice.from()) - from,
                        Math.min(to, choice.to()) - from))
            .toList());
  }
}
