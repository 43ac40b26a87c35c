package io.kinestream.evaluation.plan;

import io.kinestream.models.InputException;
import java.util.List;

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
    for (String subject : subjects) {
      if (!present.contains(subject)) {
        throw new InputException(
            "The split names subject "
                + subject
                + ", who has no labelled recording. The subjects are "
                + String.join(", ", present)
                + ".");
      }
    }
    if (subjects.containsAll(present)) {
      throw new InputException(
          "The split " + name() + " tests every subject, and leaves none to train on.");
    }
    return List.of(Fold.holdingOut(1, corpus, entry -> subjects.contains(entry.subject())));
  }
}
