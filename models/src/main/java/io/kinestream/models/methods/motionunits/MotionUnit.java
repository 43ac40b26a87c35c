package io.kinestream.models.methods.motionunits;

import java.util.Locale;
import java.util.regex.Pattern;

/** The MU-DNA names of motion units, as in {@code walk-TSt-FU} or {@code stand}. */
final class MotionUnit {
  static final String RULE =
      "A name is a lower-case category; then optionally a sub-phase (I, M, T), a phase (St, Sw, Sh, To, La) or both; then optionally directions in the order F or B, U or D, L or R; as in walk-TSt-FU or stand";

  private static final int MAX_CATEGORY = 40;
  private static final Pattern NAME =
      Pattern.compile(
          "[a-z][a-z0-9_]{0,63}(-([IMT]?(St|Sw|Sh|To|La)|[IMT]))?(-(?=.)[FB]?[UD]?[LR]?)?");

  private MotionUnit() {}

  static boolean isName(String name) {
    return NAME.matcher(name).matches();
  }

  static boolean isSwing(String name) {
    return name.contains("Sw");
  }

  /** A category for the units of an activity that no dictionary describes. */
  static String categoryOf(String label) {
    String word = label.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "_");
    word = word.substring(0, Math.min(word.length(), MAX_CATEGORY));
    return word.matches("[a-z].*") ? word : "activity_" + word;
  }
}
