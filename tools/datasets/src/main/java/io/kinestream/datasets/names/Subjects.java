package io.kinestream.datasets.names;

import io.kinestream.models.InputException;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds subjects by the names that people type for them. */
public final class Subjects {
  private static final Pattern NUMBERED = Pattern.compile("(\\D*?)[ _-]?0*(\\d+)");

  private Subjects() {}

  /**
   * The known subjects that the names stand for. A name that is not spelled exactly may differ in
   * case, in leading zeros, or by leaving out the letters before a number.
   *
   * @throws InputException if a name fits no subject, or several
   */
  public static Set<String> resolve(List<String> names, Collection<String> known) {
    Set<String> chosen = new LinkedHashSet<>();
    for (String name : names) {
      List<String> words = List.of(name.strip().split("\\s+", -1));
      if (known.contains(name)) {
        chosen.add(name);
      } else if (words.size() > 1
          && known.stream().noneMatch(subject -> areAlike(name.strip(), subject))) {
        chosen.addAll(resolve(words, known));
      } else {
        chosen.add(onlyOneLike(name.strip(), known));
      }
    }
    return chosen;
  }

  private static String onlyOneLike(String name, Collection<String> known) {
    List<String> alike =
        known.stream().distinct().filter(subject -> areAlike(name, subject)).toList();
    if (alike.size() == 1 || alike.contains(name)) {
      return alike.size() == 1 ? alike.get(0) : name;
    }
    throw new InputException(
        alike.isEmpty()
            ? "There is no subject "
                + NameMatching.quoted(name)
                + ". The subjects are "
                + NameMatching.some(new TreeSet<>(known))
                + "."
            : "The subject "
                + NameMatching.quoted(name)
                + " could be any of "
                + NameMatching.some(alike)
                + ".");
  }

  public static boolean areAlike(String typed, String subject) {
    Matcher one = NUMBERED.matcher(typed);
    Matcher other = NUMBERED.matcher(subject);
    return typed.equalsIgnoreCase(subject)
        || (one.matches()
            && other.matches()
            && one.group(2).equals(other.group(2))
            && (one.group(1).isEmpty()
                || other.group(1).isEmpty()
                || one.group(1).equalsIgnoreCase(other.group(1))));
  }
}
