package io.kinestream.datasets.source;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The extensions, in lower case, that mark a file in a folder or zip as one to read. */
public final class Extensions {
  /** These are taken off a name too, although no folder is searched for them by a format. */
  private static final List<String> OTHERS = List.of("dat", "xlsx");

  private final List<String> plain;
  private final List<String> zips;
  private final Pattern ending;

  private Extensions(List<String> plain, List<String> zips) {
    this.plain = plain;
    this.zips = zips;
    ending =
        Pattern.compile(
            Stream.of(plain, zips, OTHERS)
                .flatMap(List::stream)
                .map(Pattern::quote)
                .collect(Collectors.joining("|", "(?i)(\\.(", "))?(\\.gz)?$")));
  }

  /** Those of files that may also be gzipped. */
  public static Extensions of(String... extensions) {
    return new Extensions(List.of(extensions), List.of());
  }

  /** That of a format whose files are zips, which are then not searched like folders. */
  public static Extensions ofZip(String extension) {
    return new Extensions(List.of(), List.of(extension));
  }

  public Extensions and(Extensions more) {
    return new Extensions(
        Stream.concat(plain.stream(), more.plain.stream()).toList(),
        Stream.concat(zips.stream(), more.zips.stream()).toList());
  }

  public boolean marks(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return Stream.concat(plain.stream(), zips.stream())
        .anyMatch(each -> lower.endsWith("." + each) || lower.endsWith("." + each + ".gz"));
  }

  public boolean marksZip(String name) {
    return zips.stream().anyMatch(each -> name.toLowerCase(Locale.ROOT).endsWith("." + each));
  }

  /** A name without its extension, if that is one of these, and without {@code .gz}. */
  public String removeFrom(String name) {
    return ending.matcher(name).replaceFirst("");
  }

  /** As in {@code .csv, .txt, .gt3x}. */
  @Override
  public String toString() {
    return Stream.concat(plain.stream(), zips.stream())
        .distinct()
        .collect(Collectors.joining(", .", ".", ""));
  }
}
