package io.kinestream.evaluation.metrics;

import io.kinestream.models.Activity;
import java.util.Locale;

/** A number that sums up a tally. It is NaN where there was nothing to count. */
public enum Figure {
  LIVE_ACCURACY("Live accuracy", 4, Better.HIGHER),
  MACRO_F1("Macro F1", 4, Better.HIGHER),
  TRANSITION_F1("Transition F1", 4, Better.HIGHER),
  MEDIAN_DELAY_MS("Median delay, ms", 0, Better.LOWER),
  FALSE_TRANSITIONS_PER_MINUTE("False transitions a minute", 2, Better.LOWER),
  CALIBRATION_ERROR("Calibration error", 4, Better.LOWER),
  WINDOW_ACCURACY("Window accuracy", 4, Better.HIGHER),
  TRIMMED_ACCURACY("Trimmed accuracy", 4, Better.HIGHER),
  STEADY_STATE_ERROR("Steady-state error", 4, Better.LOWER),
  TRANSITIONAL_ERROR("Transitional error", 4, Better.LOWER),
  TEN_WINDOW_LATENCY_MS("Ten-window latency, ms", 0, Better.LOWER),
  TEN_WINDOW_SHARE("Bouts with ten in a row", 4, Better.HIGHER),
  UNKNOWN_SHARE("Unknown answers", 4, Better.NEITHER),
  SAMPLES_PER_DECISION("Samples per decision", 2, Better.NEITHER),
  SAMPLES_PER_TRANSITION("Samples per transition", 2, Better.NEITHER),
  WINDOWS_PER_TRANSITION("Windows per transition", 2, Better.NEITHER),
  INTENT_ERROR("Intent error", 4, Better.LOWER),
  INTENT_STEADY_STATE_ERROR("Steady-state intent error", 4, Better.LOWER),
  INTENT_TRANSITIONAL_ERROR("Transitional intent error", 4, Better.LOWER);

  /** The direction in which a figure improves. */
  public enum Better {
    HIGHER,
    LOWER,
    NEITHER
  }

  private final String title;
  private final int decimals;
  private final Better better;

  Figure(String title, int decimals, Better better) {
    this.title = title;
    this.decimals = decimals;
    this.better = better;
  }

  public double of(Scorecard tally) {
    return switch (this) {
      case LIVE_ACCURACY -> tally.samples.accuracy();
      case MACRO_F1 -> tally.samples.macroF1();
      case TRANSITION_F1 -> tally.changes().f1();
      case MEDIAN_DELAY_MS -> tally.changes().medianDelayMillis();
      case FALSE_TRANSITIONS_PER_MINUTE ->
          60.0 * tally.changes().falseAlarms() / tally.labelledSeconds;
      case CALIBRATION_ERROR -> tally.calibration.expectedError();
      case WINDOW_ACCURACY -> tally.windows.accuracy();
      case TRIMMED_ACCURACY -> 1 - tally.steadyErrors.value();
      case STEADY_STATE_ERROR -> tally.steadyErrors.value();
      case TRANSITIONAL_ERROR -> tally.transitionalErrors.value();
      case TEN_WINDOW_LATENCY_MS -> Scorecard.medianMillis(tally.latenciesMicros);
      case TEN_WINDOW_SHARE -> tally.boutsSettled.value();
      case UNKNOWN_SHARE ->
          (double) tally.windows.answered(Activity.UNKNOWN) / tally.windows.total();
      case SAMPLES_PER_DECISION -> tally.samplesPerDecision.value();
      case SAMPLES_PER_TRANSITION -> tally.samplesPerTransition.value();
      case WINDOWS_PER_TRANSITION -> tally.windowsPerTransition.value();
      case INTENT_ERROR -> tally.intents().error();
      case INTENT_STEADY_STATE_ERROR -> tally.intents().steadyError();
      case INTENT_TRANSITIONAL_ERROR -> tally.intents().transitionalError();
    };
  }

  /** The name in metrics.json. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String title() {
    return title;
  }

  public int decimals() {
    return decimals;
  }

  public Better better() {
    return better;
  }
}
