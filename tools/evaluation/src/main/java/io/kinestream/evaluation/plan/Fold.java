package io.kinestream.evaluation.plan;

import io.kinestream.evaluation.disturb.Disturbance;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Predicate;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * What one model learns from, and what it is scored on.
 *
 * @param number from 1
 */
public record Fold(int number, List<Part> training, List<Part> test) {
  /** A recording with the labels that one side of a fold may see. */
  public record Part(Corpus.Entry entry, LabelTrack labels) {
    static Part whole(Corpus.Entry entry) {
      return new Part(entry, entry.labels());
    }

    public Recording recording() {
      return Recording.of(entry.stream(), entry.packets(), labels);
    }

    public boolean isLabelledAt(long timeMicros) {
      return !labels.at(timeMicros).isEmpty();
    }
  }

  static Fold holdingOut(int number, Corpus corpus, Predicate<Corpus.Entry> heldOut) {
    return new Fold(
        number,
        corpus.entries().stream().filter(heldOut.negate()).map(Part::whole).toList(),
        corpus.entries().stream().filter(heldOut).map(Part::whole).toList());
  }

  /** The same training, and so the same models, with disturbed test data. */
  public Fold disturbed(Disturbance disturbance, long seed) {
    return new Fold(
        number,
        training,
        test.stream()
            .map(
                part -> {
                  Corpus.Entry entry = part.entry.disturbed(disturbance, seed);
                  return new Part(entry, disturbance.keepsTimes() ? part.labels : entry.labels());
                })
            .toList());
  }

  /** Where a fold's windows, or predictions for them, lie in a folder. */
  public static Path folder(Path parent, int number) {
    return parent.resolve("fold-" + number);
  }

  public static List<String> subjects(List<Part> parts) {
    return parts.stream().map(part -> part.entry.subject()).distinct().sorted().toList();
  }

  public static List<String> labels(List<Part> parts) {
    return parts.stream()
        .flatMap(part -> part.labels.marks().stream())
        .map(LabelTrack.Mark::label)
        .filter(label -> !label.isEmpty())
        .distinct()
        .sorted()
        .toList();
  }

  /** Differs whenever the samples or the visible labels do. */
  public static String digest(List<Part> parts) {
    MessageDigest digest = DigestUtils.getSha256Digest();
    parts.forEach(part -> DigestUtils.updateDigest(digest, part.entry.digest() + part.labels));
    return HexFormat.of().formatHex(digest.digest());
  }
}
