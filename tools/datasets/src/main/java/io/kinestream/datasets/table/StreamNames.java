package io.kinestream.datasets.table;

import io.kinestream.datasets.ReadOptions;
import io.kinestream.datasets.Reading;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.InputException;
import io.kinestream.models.StreamId;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** Names the subjects and sessions of a data set's tables, so that no two recordings share both. */
final class StreamNames {
  private final Reading reading;
  private final ReadOptions options;
  private final Set<StreamId> streams = new HashSet<>();

  StreamNames(Reading reading) {
    this.reading = reading;
    options = reading.options;
  }

  String subject(Part part, Source source, @Nullable String known, String fallback) {
    if (!part.subject.isEmpty()) {
      return part.subject;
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
    if (known == null) {
      reading.assume(
          "There is no subject column, so each recording is a subject named after its file or folder (--as-subject, --subject-pattern).");
    }
    return known != null ? known : fallback.isEmpty() ? source.name() : fallback;
  }

  /** The stream with the first of these session names that the subject does not have yet. */
  StreamId claim(String subject, Part part, String... sessions) {
    for (String session : sessions) {
      StreamId stream =
          new StreamId(subject, part.session.isEmpty() ? session : session + "-" + part.session);
      if (streams.add(stream)) {
        return stream;
      }
    }
    throw new InputException(
        "Two files are both " + sessions[sessions.length - 1] + ". Rename one.");
  }
}
