package io.kinestream.datasets.reading;

import io.kinestream.datasets.csv.CsvTokenizer;
import io.kinestream.datasets.names.NameMatching;
import io.kinestream.datasets.source.Extensions;
import io.kinestream.datasets.source.Source;
import io.kinestream.models.InputException;
import io.kinestream.models.StreamId;
import io.kinestream.models.spi.Progress;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;

/** What all the files of one data set share: the options, the spelling of names, and the notes. */
public final class Reading {
  private static final int MAX_WARNINGS = 20;
  private static final int MAX_STUDY_WARNINGS = 2000;
  private static final int MAX_ASSUMPTIONS = 50;
  private static final int MAX_LABELS = 4096;
  private static final int MAX_NAMED_FILES = 8;

  public final ReadOptions options;
  public final Extensions extensions;
  public final Progress progress;
  public final ChannelNames channels;
  public final Set<String> formats = new LinkedHashSet<>();

  /** The streams that Sensor Logger recorded with an iPhone's own signs. */
  public final Set<StreamId> reversed = new HashSet<>();

  private final Set<FileTrouble> troubles = new LinkedHashSet<>();

  /** The files that gave nothing, and that no note has named yet. */
  private final Set<String> untold = new TreeSet<>();

  private final Set<String> assumptions = new LinkedHashSet<>();
  private final Set<String> warnings = new HashSet<>();
  private final Map<String, String> labels = new HashMap<>();

  public Reading(ReadOptions options, Extensions extensions, Progress progress) {
    this.extensions = extensions;
    this.options = options;
    this.progress = progress;
    this.channels = new ChannelNames(options, this::warn);
  }

  /** Notes a choice that is probably right, for those who ask. */
  public synchronized void assume(String sentence) {
    if (assumptions.size() < MAX_ASSUMPTIONS) {
      assumptions.add(sentence);
    }
  }

  public synchronized List<String> assumptions() {
    return List.copyOf(assumptions);
  }

  /** Tells the user once, however often the recording is read. */
  public synchronized void warn(String sentence) {
    int most = options.skipUnreadable ? MAX_STUDY_WARNINGS : MAX_WARNINGS;
    if (warnings.size() <= most && warnings.add(sentence)) {
      progress.notice(
          warnings.size() <= most ? sentence : "Further notes on the data are not shown.");
    }
  }

  /** Does something with a file. If the options allow, a fault leaves only that file out. */
  public void attempt(Source source, Runnable step) {
    attempt(source, source.stem(), step);
  }

  /** The same, for a file whose subject has another name unless the options give one. */
  public void attempt(Source source, String name, Runnable step) {
    try {
      step.run();
    } catch (InputException e) {
      if (!options.skipUnreadable) {
        throw e;
      }
      unread(source, name, String.valueOf(e.getMessage()));
    }
  }

  /** Goes on without a file that looks like a recording of the subject with this name. */
  public void unread(Source source, String name, String sentence) {
    trouble(source, ownerOf(source, name), FileTrouble.Kind.UNREAD, sentence);
  }

  /** Goes on without a file that may matter, and so gets a note of its own. */
  public void leaveOut(Source source, String sentence) {
    trouble(source, "", FileTrouble.Kind.PASSED_OVER, sentence);
  }

  /**
   * Goes on without a file that is plainly no recording. One note covers all such files.
   *
   * @param why follows the file's name, as "is empty" does
   */
  public synchronized void passOver(Source source, String why) {
    String sentence = source + " " + why + ", and was passed over.";
    troubles.add(new FileTrouble(source.place(), "", FileTrouble.Kind.PASSED_OVER, sentence));
    untold.add(source.place());
  }

  /** Lists a trouble once. A study shows the list itself, and others are told at once. */
  public synchronized void trouble(
      Source source, String subject, FileTrouble.Kind kind, String sentence) {
    if (troubles.add(new FileTrouble(source.place(), subject, kind, sentence))
        && !options.skipUnreadable) {
      warn(sentence);
      if (warnings.size() > MAX_WARNINGS
          && (kind == FileTrouble.Kind.UNREAD || kind == FileTrouble.Kind.PASSED_OVER)) {
        untold.add(source.place());
      }
    }
  }

  /** Names the files that gave no recording, whatever the limit on notes. */
  public synchronized void tellPassedOver() {
    if (!untold.isEmpty() && !options.skipUnreadable) {
      int more = untold.size() - MAX_NAMED_FILES;
      progress.notice(
          "No recording was read from "
              + NameMatching.some(untold.stream().limit(MAX_NAMED_FILES).toList())
              + (more > 0 ? " and " + more + " more." : "."));
    }
    untold.clear();
  }

  public synchronized List<FileTrouble> troubles() {
    return List.copyOf(troubles);
  }

  private String ownerOf(Source source, String name) {
    if (options.subjectName != null) {
      return options.subjectName;
    }
    if (options.subjectPattern == null) {
      return name;
    }
    Matcher found = options.subjectPattern.matcher(source.path());
    return found.find() ? Objects.toString(found.group(Math.min(1, found.groupCount())), "") : "";
  }

  /** Labels keep their spelling, so two that look like one are pointed out. */
  public synchronized void sawLabel(String label, CsvTokenizer rows) {
    String plain =
        Normalizer.normalize(label, Normalizer.Form.NFKC)
            .toLowerCase(Locale.ROOT)
            .replaceAll("[\\s_-]+(?=\\p{L})|(\\.0+|[.\\s]+)$", "");
    String first = labels.putIfAbsent(plain, label);
    if (labels.size() > MAX_LABELS) {
      throw rows.error(
          "there are more than "
              + MAX_LABELS
              + " different labels. Choose the labels' column with --label-column.");
    }
    if (first != null && !first.equals(label)) {
      warn(
          rows.place()
              + ": the label "
              + NameMatching.quoted(label)
              + " is spelled differently from "
              + NameMatching.quoted(first)
              + ", and counts as another activity.");
    }
  }
}
