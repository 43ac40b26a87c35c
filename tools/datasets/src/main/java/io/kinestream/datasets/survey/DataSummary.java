package io.kinestream.datasets.survey;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What some recordings hold. */
public record DataSummary(
    List<String> formats,
    List<ChannelSummary> channels,
    List<LabelSummary> labels,
    List<SessionSummary> recordings,
    List<String> assumptions) {
  /**
   * The figures are null if the channel has no values, and the unit is empty if it is not known.
   */
  public record ChannelSummary(
      String name,
      String unit,
      List<Double> ratesHz,
      long values,
      long missing,
      @Nullable Double min,
      @Nullable Double mean,
      @Nullable Double max) {}

  /** An empty label stands for the unlabelled time. */
  public record LabelSummary(String label, double seconds, long bouts) {}

  /** A gap is a stretch in which a sensor skipped at least one sample. */
  public record SessionSummary(
      String subject,
      String session,
      long startUs,
      double seconds,
      long gaps,
      double longestGapSeconds,
      long longestGapUs) {}
}
