package io.kinestream.models.signal;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** The units of motion sensors, and the factors between them. */
public final class Units {
  /**
   * Stands for a packet's {@code units} field that is not a map of names to units. Only a model
   * that records units refuses it, since for any other the field has no meaning.
   */
  public static final Map<String, String> MALFORMED = Map.of("", "?");

  private static final double GRAVITY = 9.80665;
  private static final double DEGREE = Math.PI / 180;

  private record Unit(String symbol, String quantity, double inSi, Pattern spellings) {
    Unit(String symbol, String quantity, double inSi, String spellings) {
      this(symbol, quantity, inSi, Pattern.compile(spellings));
    }
  }

  private static final List<Unit> ALL =
      List.of(
          new Unit("m/s^2", "acceleration", 1, "m/s2|m/s/s|ms[-−]2|mps2|m/sec2"),
          new Unit("g", "acceleration", GRAVITY, "g|gs"),
          new Unit("mg", "acceleration", GRAVITY / 1000, "mg"),
          new Unit("rad/s", "angular velocity", 1, "rad/s(ec)?|rads-1"),
          new Unit("deg/s", "angular velocity", DEGREE, "(deg|degrees?|°)/s(ec)?|dps"),
          new Unit("rpm", "angular velocity", 6 * DEGREE, "rpm"),
          new Unit("rad", "angle", 1, "rad|radians?"),
          new Unit("deg", "angle", DEGREE, "deg|degrees?|°"),
          new Unit("T", "magnetic field", 1, "t|tesla"),
          new Unit("uT", "magnetic field", 1e-6, "[uμ]t"),
          new Unit("gauss", "magnetic field", 1e-4, "gauss"),
          new Unit("V", "voltage", 1, "v|volts?"),
          new Unit("mV", "voltage", 1e-3, "mv"),
          new Unit("uV", "voltage", 1e-6, "[uμ]v"));

  private Units() {}

  private static Optional<Unit> find(String text) {
    if (text.isEmpty()) {
      return Optional.empty();
    }
    String plain =
        Normalizer.normalize(text, Normalizer.Form.NFKC)
            .toLowerCase(Locale.ROOT)
            .replaceAll("[\\s()^*]", "");
    return ALL.stream().filter(unit -> unit.spellings.matcher(plain).matches()).findFirst();
  }

  public static boolean isKnown(String text) {
    return find(text).isPresent();
  }

  /** The usual spelling of a unit, or the text itself if it is not known. */
  public static String symbol(String text) {
    return find(text).map(Unit::symbol).orElse(text);
  }

  /** What to multiply by to change the unit, or NaN if that cannot be done. */
  public static double factor(String from, String to) {
    return find(from)
        .flatMap(
            source ->
                find(to)
                    .filter(target -> target.quantity.equals(source.quantity))
                    .map(target -> source.inSi / target.inSi))
        .orElse(Double.NaN);
  }

  /** The symbols of all units, for messages. */
  public static String known() {
    return String.join(", ", ALL.stream().map(Unit::symbol).toList());
  }
}
