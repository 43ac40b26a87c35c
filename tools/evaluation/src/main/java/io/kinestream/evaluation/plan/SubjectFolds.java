package io.kinestream.evaluation.plan;

import io.kinestream.models.InputException;
import java.util.List;
import java.util.stream.IntStream;

/** Deals subjects, in the order of their names, to at most {@code count} folds. */
record SubjectFolds(int count) implements Split {
  static final int ONE_EACH = Integer.MAX_VALUE;

  @Override
  public String name() {
    return count == ONE_EACH ? "loso" : "kfold:" + count;
  }

  @Override
  public String description() {
    return count == ONE_EACH
        ? "Each fold tests one subject, who is absent from its training."
        : "Each fold tests a group of subjects, who are absent from its training.";
  }

  @Override
  public List<Fold> folds(Corpus corpus, long seed) {
    List<String> subjects = corpus.subjects();
    if (subjects.size() < 2) {
      throw new InputException(
          "The split "
              + name()
              + " needs at least two labelled subjects, and the data has only "
              + subjects.get(0)
              + ". Try --split recordings or --split stratified.");
    }
    int folds = Math.min(count, subjects.size());
    return IntStream.range(0, folds)
        .mapToObj(
            fold ->
                Fold.holdingOut(
                    fold + 1, corpus, entry -> subjects.indexOf(entry.subject()) % folds == fold))
        .toList();
  }
}
