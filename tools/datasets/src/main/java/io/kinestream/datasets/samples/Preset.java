package io.kinestream.datasets.samples;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a known source's tables leave unsaid.
 *
 * @param rateHz the rate of a table without a clock, or 0 if it is not known
 * @param subject the subject that the file's name gives, if any
 * @param codes the names of labels that are written as numbers
 */
public record Preset(
    String format,
    double rateHz,
    @Nullable String subject,
    Map<Integer, String> codes,
    UnaryOperator<String> unitOf) {
  /** That of an export, which has its own clock and no codes. */
  public static Preset export(String format, UnaryOperator<String> unitOf) {
    return new Preset(format, 0, null, Map.of(), unitOf);
  }

  /** Codes that count up from the first. */
  public static Map<Integer, String> numbered(List<String> labels, int first) {
    return IntStream.range(0, labels.size())
        .boxed()
        .collect(Collectors.toUnmodifiableMap(i -> i + first, labels::get));
  }
}
