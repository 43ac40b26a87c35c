package io.kinestream.datasets.reading;

import io.kinestream.models.InputException;
import java.util.Arrays;
import java.util.Locale;

/** The layouts of recordings that can be read. */
public enum Format {
  /** Tables with a header: plain CSV, and the exports of phones and wearables. */
  CSV,
  HAPT,
  HUGADB,
  /** ENABL3S, using the raw file of a circuit that has both kinds. */
  ENABL3S,
  ENABL3S_RAW,
  ENABL3S_POST;

  /** The format with a name such as {@code enabl3s-raw}. */
  public static Format named(String name) {
    for (Format format : values()) {
      if (format.toString().equalsIgnoreCase(name.replace('_', '-'))) {
        return format;
      }
    }
    throw new InputException(
        "The format \"" + name + "\" is not one of " + Arrays.toString(values()) + ".");
  }

  public boolean isEnabl3s() {
    return this == ENABL3S || this == ENABL3S_RAW || this == ENABL3S_POST;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
