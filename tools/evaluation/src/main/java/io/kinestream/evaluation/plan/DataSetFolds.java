package io.kinestream.evaluation.plan;

import io.kinestream.datasets.Dataset;
import io.kinestream.models.InputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/**
 * Leaves out one data set at a time. A data set is a DATA argument, or, in a single DATA, the top
 * folders that share subjects, such as one study's wrist and pocket.
 *
 * @param named the DATA or folders whose data sets are tested; none for all
 */
record DataSetFolds(List<String> named) implements Split {
  @Override
  public String name() {
    return "datasets" + (named.isEmpty() ? "" : ":" + String.join(",", named));
  }

  @Override
  public String description() {
    return "Each fold tests one data set, whose subjects and recordings are all absent from its training.";
  }

  @Override
  public List<Fold> folds(Corpus corpus, long seed) {
    Function<Dataset.Place, String> nameOf =
        corpus.dataNames().size() > 1 ? Dataset.Place::data : corpus.folderNames();
    List<Set<String>> sets = joinedBySubjects(corpus, nameOf);
    List<String> all = sets.stream().flatMap(Set::stream).toList();
    if (sets.size() < 2) {
      throw new InputException(
          "The split datasets needs two DATA, or two top folders that share no subject."
              + (all.size() > 1
                  ? " Shared names of subjects join "
                      + String.join(", ", all)
                      + ". If these are different people, give each folder as a DATA."
                  : ""));
    }
    for (String name : named) {
      if (!all.contains(name)) {
        throw new InputException(
            "There is no data set " + name + ". There are " + String.join(", ", all) + ".");
      }
    }
    List<Fold> folds = new ArrayList<>();
    for (Set<String> set : sets) {
      if (named.isEmpty() || !Collections.disjoint(named, set)) {
        folds.add(
            Fold.holdingOut(
                folds.size() + 1, corpus, entry -> set.contains(nameOf.apply(entry.place()))));
      }
    }
    return folds;
  }

  /** The groups of names that subjects connect, in the order of their first names. */
  private static List<Set<String>> joinedBySubjects(
      Corpus corpus, Function<Dataset.Place, String> nameOf) {
    Map<String, Set<String>> bySubject = new HashMap<>();
    corpus
        .entries()
        .forEach(
            entry ->
                bySubject
                    .computeIfAbsent(entry.subject(), subject -> new TreeSet<>())
                    .add(nameOf.apply(entry.place())));
    List<Set<String>> sets = new ArrayList<>();
    for (Set<String> joined : bySubject.values()) {
      List<Set<String>> touching =
          sets.stream().filter(set -> !Collections.disjoint(set, joined)).toList();
      sets.removeAll(touching);
      touching.forEach(joined::addAll);
      sets.add(joined);
    }
    sets.sort(Comparator.comparing(set -> set.iterator().next()));
    return sets;
  }
}
