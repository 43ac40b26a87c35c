package io.kinestream.datasets.reading;

import io.kinestream.datasets.source.Source;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An expression that finds a label in a file's path. */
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
}
