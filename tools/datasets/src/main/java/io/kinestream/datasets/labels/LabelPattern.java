package io.kinestream.datasets.labels;

import io.kinestream.datasets.NameMatching;
import io.kinestream.datasets.Reading;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.InputException;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Labels whole recordings by what an expression finds in their paths. */
public record LabelPattern(Pattern pattern) {
  /** The first group or else the whole match; empty if the path has none. */
  public String labelOf(Source source) {
    Matcher found = pattern.matcher(source.path());
    return found.find()
        ? Objects.requireNonNullElse(found.group(Math.min(1, found.groupCount())), "")
        : "";
  }

  /**
   * A recording's name without its label, so that walking/anna and running/anna are one person.
   * Were they two, a model could be tested on someone it was trained on.
   */
  public String withoutLabel(Source source, String name) {
    String label = labelOf(source);
    String rest =
        label.isEmpty()
            ? name
            : name.replaceAll("[ _./-]*" + Pattern.quote(label), "").replaceFirst("^[ _./-]+", "");
    return rest.isEmpty() ? name : rest;
  }

  public List<Recording> apply(
      List<Recording> recordings, Function<Recording, Optional<Source>> sourceOf, Reading reading) {
    List<Recording> labelled = new ArrayList<>();
    List<String> unmatched = new ArrayList<>();
    Set<String> labels = new TreeSet<>();
    for (Recording recording : recordings) {
      Optional<Source> source = sourceOf.apply(recording);
      String label = source.map(this::labelOf).orElse("");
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
