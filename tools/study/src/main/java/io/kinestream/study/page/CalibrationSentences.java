package io.kinestream.study.page;

import io.kinestream.models.calibration.SphereFit;
import java.util.List;
import java.util.Locale;

/** What was done about calibration, in sentences. */
public final class CalibrationSentences {
  private CalibrationSentences() {}

  /** Of all recordings, in a line. */
  public static String summarize(List<SphereFit> fits) {
    if (fits.stream().distinct().count() <= 1) {
      return fits.isEmpty() ? "" : describe(fits.get(0));
    }
    long partly = fits.stream().filter(fit -> !fit.allRound() && fit.corrects()).count();
    long few = fits.stream().filter(fit -> !fit.allRound()).count();
    return fits.stream().filter(fit -> fit.allRound() && fit.corrects()).count()
        + " of "
        + fits.size()
        + " recordings were calibrated to gravity"
        + (few > 0 ? "; " + few + " rested in too few directions" : "")
        + (partly > 0 ? ", of which " + partly + " were calibrated in part" : "")
        + ". The page gives each one's error at rest.";
  }

  /** Of one recording, which it does not name. */
  static String describe(SphereFit fit) {
    if (fit.rests() == 0) {
      return "Not calibrated: the device never lay still for 10 s while it recorded, so there were too few directions, and its error at rest is not known.";
    }
    String done =
        fit.allRound()
            ? fit.corrects()
                ? "Calibrated to gravity."
                : "Not calibrated: no gains and offsets fit better."
            : fit.corrects()
                ? "Calibrated in part: the device rested in too few directions, so only those were corrected."
                : "Not calibrated: the device rested in too few directions.";
    return done
        + String.format(
            Locale.ROOT,
            " Over %s, the error at rest was %.1f mg before and %.1f mg after.",
            PageText.count(fit.rests(), "still spell of 10 s", "still spells of 10 s"),
            1000 * fit.errorBeforeG(),
            1000 * fit.errorAfterG());
  }
}
