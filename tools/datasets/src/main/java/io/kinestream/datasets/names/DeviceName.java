package io.kinestream.datasets.names;

import java.util.Arrays;
import java.util.stream.Collectors;

/** Spells a device's make, model and serial number as its file gives them. */
public final class DeviceName {
  private static final int MAX_PART = 40;

  private DeviceName() {}

  /** The parts that say something, without the padding of a header's fields. */
  public static String of(String... parts) {
    return Arrays.stream(parts)
        .map(part -> part.replaceAll("[\\p{Cc}\\uFFFD]", "").strip())
        .filter(part -> !part.matches("0*") && part.length() <= MAX_PART)
        .collect(Collectors.joining(" "));
  }
}
