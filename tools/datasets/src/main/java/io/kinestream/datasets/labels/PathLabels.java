package io.kinestream.datasets.labels;

import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.reading.FileRecording;
import io.kinestream.datasets.reading.LabelPattern;
import io.kinestream.datasets.reading.Reading;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.InputException;
import io.kinestream.models.signal.LabelTrack;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Labels whole recordings by what an expression finds in their paths. */
public final class PathLabels {
  private PathLabels() {}

  public static List<FileRecording> apply(
      LabelPattern pattern, List<FileRecording> recordings, Reading reading) {
    List<FileRecording> labelled = new ArrayList<>();
    List<String> unmatched = new ArrayList<>();
    Set<String> labels = new TreeSet<>();
    for (FileRecording recording : recordings) {
      Optional<Source> source = recording.source();
      String label = source.map(pattern::labelOf).orElse("");
      if (label.isEmpty()) {
        unmatched.add(source.map(Source::path).orElse(recording.stream().session()));
        labelled.add(recording);
      } else {
        labels.add(label);
        labelled.add(
            new Relabelled(
                recording,
                (first, last) -> new LabelTrack(List.of(new LabelTrack.Mark(first, label)))));
      }
    }
    if (labels.isEmpty()) {
      throw new InputException(
          "--label-pattern finds no label in any path, such as " + unmatched.get(0) + ".");
    }
    if (!unmatched.isEmpty()) {
      reading.warn("--label-pattern finds no label in " + NameMatching.some(unmatched) + ".");
    } else if (labels.size() == 1 && recordings.size() > 1) {
      reading.warn(
          "--label-pattern gives every recording the label "
              + NameMatching.some(labels)
              + ". A path starts with the name of DATA itself.");
    }
    return labelled;
  }
}
