package io.kinestream.evaluation.plan;

import io.kinestream.evaluation.metrics.Truth;
import io.kinestream.models.InputException;
import io.kinestream.models.StreamId;
import io.kinestream.models.signal.LabelTrack;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Cuts bouts into blocks and deals each label's blocks to the folds at random. A fold trains on all
 * samples with its own blocks' labels hidden, and is scored on those blocks alone.
 */
record StratifiedFolds(int count, long blockMicros) implements Split {
  static final long DEFAULT_BLOCK_MICROS = 1_000_000;
  private static final long MIN_BLOCK_MICROS = 10_000;

  private record Block(StreamId stream, long startMicros) {}

  StratifiedFolds {
    if (blockMicros < MIN_BLOCK_MICROS) {
      throw new InputException("The block of a stratified split is at least 10ms long.");
    }
  }

  @Override
  public String name() {
    return "stratified:" + count + ":" + blockMicros / 1000 + "ms";
  }

  @Override
  public String description() {
    return "Each fold tests windows drawn at random from every recording, in blocks of "
        + blockMicros / 1000
        + " ms.";
  }

  @Override
  public boolean leaks() {
    return true;
  }

  @Override
  public List<Fold> folds(Corpus corpus, long seed) {
    Map<String, List<Block>> byLabel = new TreeMap<>();
    for (Corpus.Entry entry : corpus.entries()) {
      for (Truth.Bout bout : entry.truth().bouts()) {
        for (long start = bout.startMicros(); start < bout.endMicros(); start += blockMicros) {
          byLabel
              .computeIfAbsent(bout.label(), label -> new ArrayList<>())
              .add(new Block(entry.stream(), start));
        }
      }
    }
    Random random = new Random(seed);
    Map<Block, Integer> foldOf = new HashMap<>();
    for (List<Block> blocks : byLabel.values()) {
      Collections.shuffle(blocks, random);
      blocks.forEach(block -> foldOf.put(block, foldOf.size() % count));
    }
    return IntStream.range(0, Math.min(count, foldOf.size()))
        .mapToObj(
            fold -> {
              Predicate<Block> heldOut = block -> foldOf.getOrDefault(block, -1) == fold;
              return new Fold(
                  fold + 1,
                  corpus.entries().stream().map(entry -> showing(entry, heldOut.negate())).toList(),
                  corpus.entries().stream()
                      .map(entry -> showing(entry, heldOut))
                      .filter(part -> !part.labels().marks().isEmpty())
                      .toList());
            })
        .toList();
  }

  private Fold.Part showing(Corpus.Entry entry, Predicate<Block> shown) {
    NavigableMap<Long, String> marks = new TreeMap<>();
    for (Truth.Bout bout : entry.truth().bouts()) {
      for (long start = bout.startMicros(); start < bout.endMicros(); start += blockMicros) {
        marks.put(
            start,
            shown.test(new Block(entry.stream(), start)) ? bout.label() : LabelTrack.UNLABELLED);
      }
      if (bout.endMicros() <= entry.truth().endMicros()) {
        marks.put(bout.endMicros(), LabelTrack.UNLABELLED);
      }
    }
    LabelTrack.Builder track = new LabelTrack.Builder();
    marks.forEach(track::mark);
    return new Fold.Part(entry, track.build());
  }
}
