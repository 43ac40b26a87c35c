package io.kinestream.datasets.reading;

import io.kinestream.datasets.source.Source;
import io.kinestream.models.InputException;
import io.kinestream.models.StreamId;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** Names the subjects and sessions of a data set's files, so that no two recordings share both. */
public final class StreamNames {
  private final Reading reading;
  private final ReadOptions options;
  private final Set<StreamId> streams = new HashSet<>();

  StreamNames(Reading reading) {
    this.reading = reading;
    options = reading.options;
  }

  /**
   * The subject of a file's rows.
   *
   * @param written the subject in the rows; empty if there is none
   * @param known the subject that a public data set's file name gives
   * @param fallback the shortest name that tells the recording from the others
   * @param longName the recording's whole path within the data
   */
  public String subject(
      String written, Source source, @Nullable String known, String fallback, String longName) {
    if (!written.isEmpty()) {
      return written;
    }
    if (options.subjectName != null) {
      return options.subjectName;
    }
    if (options.subjectPattern != null) {
      Matcher found = options.subjectPattern.matcher(source.path());
      String subject = found.find() ? found.group(Math.min(1, found.groupCount())) : null;
      if (subject == null || subject.isEmpty()) {
        throw new InputException("--subject-pattern finds no subject in " + source.path() + ".");
      }
      return subject;
    }
    if (known == null && options.labelPattern != null) {
      reading.assume(
          "There is no subject column, so a recording's subject is its path without the label (--as-subject, --subject-pattern).");
      return options.labelPattern.withoutLabel(
          source, longName.isEmpty() ? source.name() : longName);
    }
    if (known == null) {
      reading.assume(
          "There is no subject column, so each recording is a subject named after its file or folder (--as-subject, --subject-pattern).");
    }
    return known != null ? known : fallback.isEmpty() ? source.name() : fallback;
  }

  /** The stream with the first of these session names that the subject does not have yet. */
  public StreamId claim(String subject, String part, String... sessions) {
    for (String session : sessions) {
      StreamId stream = new StreamId(subject, part.isEmpty() ? session : session + "-" + part);
      if (streams.add(stream)) {
        return stream;
      }
    }
    throw new InputException(
        "Two files are both " + sessions[sessions.length - 1] + ". Rename one.");
  }
}
