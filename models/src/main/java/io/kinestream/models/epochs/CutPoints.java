package io.kinestream.models.epochs;

import io.kinestream.models.InputException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The least ENMO, in mg, of an epoch of light, of moderate and of vigorous activity.
 *
 * @param source who published them and for whom, or {@code own}
 */
public record CutPoints(String source, double light, double moderate, double vigorous)
    implements Serializable {
  private static final String OWN = "own";

  // Hildebrand's, for an ActiGraph, as GGIR lists them. The wrist is the non-dominant one.
  public static final CutPoints WRIST = new CutPoints("hildebrand-adult-wrist", 44.8, 100.6, 428.8);
  private static final Map<String, CutPoints> PUBLISHED =
      Map.of(
          "wrist", WRIST,
          "hip", new CutPoints("hildebrand-adult-hip", 47.4, 69.1, 258.7),
          "child-wrist", new CutPoints("hildebrand-child-wrist", 35.6, 201.4, 707.0),
          "child-hip", new CutPoints("hildebrand-child-hip", 63.3, 142.6, 464.6));

  /** Smaller ones were surely meant in g, and larger ones in counts. */
  private static final int LEAST_MG = 1;

  private static final int MOST_MG = 3000;

  /** Reads the name of a published set, or three numbers between commas. */
  public static CutPoints parse(String text) {
    CutPoints published = PUBLISHED.get(text.strip().toLowerCase(Locale.ROOT));
    if (published != null) {
      return published;
    }
    double[] mg =
        Stream.of(text.split("[,/]", -1))
            .map(String::strip)
            .mapToDouble(part -> part.matches("\\d+(\\.\\d+)?") ? Double.parseDouble(part) : -1)
            .toArray();
    if (mg.length != 3 || mg[0] < LEAST_MG || mg[1] <= mg[0] || mg[2] <= mg[1] || mg[2] > MOST_MG) {
      throw new InputException(
          "--cut-points must be wrist, hip, child-wrist or child-hip, or three rising values of ENMO from "
              + LEAST_MG
              + " to "
              + MOST_MG
              + " mg, such as 40,100,400, and not \""
              + text
              + "\".");
    }
    return new CutPoints(OWN, mg[0], mg[1], mg[2]);
  }

  /** What {@link #parse} reads as these. */
  public String option() {
    return PUBLISHED.entrySet().stream()
        .filter(each -> each.getValue().equals(this))
        .map(Map.Entry::getKey)
        .findAny()
        .orElse(numbers());
  }

  /** As records and tables name them, such as {@code own 40/100/400}. */
  public String name() {
    return source + " " + numbers();
  }

  private String numbers() {
    return DoubleStream.of(light, moderate, vigorous)
        .mapToObj(mg -> BigDecimal.valueOf(mg).stripTrailingZeros().toPlainString())
        .collect(Collectors.joining("/"));
  }

  StudyMeasure bandOf(double enmoMg) {
    if (enmoMg < moderate) {
      return enmoMg < light ? StudyMeasure.BAND_INACTIVE_S : StudyMeasure.BAND_LIGHT_S;
    }
    return enmoMg < vigorous ? StudyMeasure.BAND_MODERATE_S : StudyMeasure.BAND_VIGOROUS_S;
  }
}
