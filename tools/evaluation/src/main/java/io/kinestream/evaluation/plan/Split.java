package io.kinestream.evaluation.plan;

import io.kinestream.models.InputException;
import io.kinestream.models.spi.plan.Durations;
import java.util.List;

/** A way to divide data into folds. */
public sealed interface Split
    permits SubjectFolds, NamedSubjects, RecordingFolds, StratifiedFolds, DataSetFolds, AllTested {
  /** The split for existing models: one fold that tests everything. */
  String NONE = "none";

  /** The folds that a split has unless it names a number. */
  int DEFAULT_FOLDS = 5;

  /** The split as {@link #parse} reads it. */
  String name();

  /** A sentence that says what is held out. */
  String description();

  /** Whether test windows share samples with training windows. */
  default boolean leaks() {
    return false;
  }

  /**
   * Divides the data.
   *
   * @throws InputException if there is too little of it for this split
   */
  List<Fold> folds(Corpus corpus, long seed);

  /** Reads a split such as {@code loso}, {@code kfold:5} or {@code subjects:03,08}. */
  static Split parse(String text) {
    String[] parts = text.split(":", 2);
    String argument = parts.length > 1 ? parts[1] : "";
    if (text.equals("loso")) {
      return new SubjectFolds(SubjectFolds.ONE_EACH);
    }
    if (text.equals(NONE)) {
      return new AllTested();
    }
    return switch (parts[0]) {
      case "datasets" ->
          new DataSetFolds(argument.isEmpty() ? List.of() : List.of(argument.split(",", -1)));
      case "kfold" -> new SubjectFolds(count(argument, text));
      case "subjects" -> new NamedSubjects(List.of(argument.split(",", -1)));
      case "recordings" -> new RecordingFolds(count(argument, text));
      case "stratified" -> {
        String[] countAndBlock = argument.split(":", 2);
        yield new StratifiedFolds(
            count(countAndBlock[0], text),
            countAndBlock.length > 1
                ? Durations.micros(countAndBlock[1], "The block of split " + text)
                : StratifiedFolds.DEFAULT_BLOCK_MICROS);
      }
      default ->
          throw new InputException(
              "There is no split "
                  + text
                  + ". The splits are loso, kfold:K, subjects:A,B, datasets, recordings:K, stratified:K and none.");
    };
  }

  private static int count(String argument, String text) {
    if (argument.isEmpty()) {
      return DEFAULT_FOLDS;
    }
    if (!argument.matches("[0-9]{1,3}") || Integer.parseInt(argument) < 2) {
      throw new InputException("The split " + text + " needs a number of folds from 2 to 999.");
    }
    return Integer.parseInt(argument);
  }
}
