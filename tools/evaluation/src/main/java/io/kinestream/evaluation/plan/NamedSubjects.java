package io.kinestream.evaluation.plan;

import io.kinestream.datasets.names.Subjects;
import io.kinestream.models.InputException;
import java.util.List;
import java.util.Set;

/** One fold, which tests the named subjects and trains on the others. */
record NamedSubjects(List<String> subjects) implements Split {
  NamedSubjects {
    if (subjects.contains("")) {
      throw new InputException("The split subjects names those to test, as in subjects:03,08.");
    }
  }

  @Override
  public String name() {
    return "subjects:" + String.join(",", subjects);
  }

  @Override
  public String description() {
    return "The named subjects are tested, and are absent from training.";
  }

  @Override
  public List<Fold> folds(Corpus corpus, long seed) {
    List<String> present = corpus.subjects();
    Set<String> tested = Subjects.resolve(subjects, present);
    if (tested.containsAll(present)) {
      throw new InputException(
          "The split " + name() + " tests every subject, and leaves none to train on.");
    }
    return List.of(Fold.holdingOut(1, corpus, entry -> tested.contains(entry.subject())));
  }
}
