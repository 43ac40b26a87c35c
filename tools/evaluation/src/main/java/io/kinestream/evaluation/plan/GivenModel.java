package io.kinestream.evaluation.plan;

import io.kinestream.datasets.names.Subjects;
import io.kinestream.models.InputException;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.store.ReadyModel;
import io.kinestream.models.store.StoredModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** An existing model, with the bytes of its file. */
public record GivenModel(Pipeline pipeline, byte[] file) {
  static GivenModel read(Path nameOrFile) {
    Pipeline pipeline = Pipeline.load(nameOrFile);
    Optional<ReadyModel> ready = ReadyModel.insteadOf(nameOrFile);
    try {
      return new GivenModel(
          pipeline, ready.isPresent() ? ready.get().bytes() : Files.readAllBytes(nameOrFile));
    } catch (IOException e) {
      throw new InputException("The model " + nameOrFile + " cannot be read: " + e, e);
    }
  }

  /**
   * Those of some subjects whom it was trained on, whether or not a data set's name precedes
   * theirs.
   */
  public List<String> trainedOn(List<String> subjects) {
    StoredModel model = pipeline.stored();
    Set<String> known =
        model.provenance().subjects().stream().map(GivenModel::bare).collect(Collectors.toSet());
    // An imported model's subjects were typed, and 3 may stand for 03.
    return subjects.stream()
        .filter(
            subject ->
                known.contains(bare(subject))
                    || (model.isImported()
                        && known.stream()
                            .anyMatch(typed -> Subjects.areAlike(typed, bare(subject)))))
        .toList();
  }

  private static String bare(String subject) {
    return subject.substring(subject.lastIndexOf('/') + 1);
  }
}
