package io.kinestream.evaluation.plan;

import io.kinestream.models.InputException;
import io.kinestream.models.StreamId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Deals each subject's recordings to at most {@code count} folds. A subject's only recording is
 * never tested.
 */
record RecordingFolds(int count) implements Split {
  @Override
  public String name() {
    return "recordings:" + count;
  }

  @Override
  public String description() {
    return "Each fold tests unseen recordings of subjects who are in its training, so the figures do not hold for new wearers.";
  }

  @Override
  public List<Fold> folds(Corpus corpus, long seed) {
    List<List<StreamId>> bySubject =
        corpus.entries().stream()
            .map(Corpus.Entry::stream)
            .collect(Collectors.groupingBy(StreamId::subject, TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .filter(streams -> streams.size() > 1)
            .toList();
    if (bySubject.isEmpty()) {
      throw new InputException(
          "The split "
              + name()
              + " needs a subject with two or more labelled recordings, and the data has none.");
    }
    int folds = Math.min(count, bySubject.stream().mapToInt(List::size).max().orElseThrow());
    Map<StreamId, Integer> foldOf = new HashMap<>();
    bySubject.forEach(
        streams -> streams.forEach(stream -> foldOf.put(stream, foldOf.size() % folds)));
    return IntStream.range(0, folds)
        .mapToObj(
            fold ->
                Fold.holdingOut(
                    fold + 1, corpus, entry -> foldOf.getOrDefault(entry.stream(), -1) == fold))
        .toList();
  }
}
