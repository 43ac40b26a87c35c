package io.kinestream.evaluation.metrics;

import io.kinestream.models.Activity;
import java.util.Locale;

/** A number that sums up a scorecard. It is NaN where there was nothing to count. */
public enum Figure {
  LIVE_ACCURACY("Live accuracy", 4, Better.HIGHER),
  BALANCED_ACCURACY("Balanced accuracy", 4, Better.HIGHER),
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
  INTENT_TRANSITIONAL_ERROR("Transitional intent error", 4, Better.LOWER),
  INTENT_LEAD_MS("Lead over transitions, ms", 0, Better.HIGHER),
  INTENT_FALSE_ALARMS_PER_MINUTE("False alarms a minute", 2, Better.LOWER),
  STAY_ERROR("Stay error", 4, Better.NEITHER),
  STAY_STEADY_STATE_ERROR("Steady-state stay error", 4, Better.NEITHER),
  STAY_TRANSITIONAL_ERROR("Transitional stay error", 4, Better.NEITHER),
  STAY_FALSE_ALARMS_PER_MINUTE("False alarms a minute of stay", 2, Better.NEITHER);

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

  public double of(Scorecard scorecard) {
    return switch (this) {
      case LIVE_ACCURACY -> scorecard.samples.accuracy();
      case BALANCED_ACCURACY -> scorecard.samples.meanRecall();
      case MACRO_F1 -> scorecard.samples.macroF1();
      case TRANSITION_F1 -> scorecard.changes().f1();
      case MEDIAN_DELAY_MS -> scorecard.changes().medianDelayMillis();
      case FALSE_TRANSITIONS_PER_MINUTE ->
          60.0 * scorecard.changes().falseAlarms() / scorecard.labelledSeconds;
      case CALIBRATION_ERROR -> scorecard.calibration.expectedError();
      case WINDOW_ACCURACY -> scorecard.windows.accuracy();
      case TRIMMED_ACCURACY -> 1 - scorecard.steadyErrors.value();
      case STEADY_STATE_ERROR -> scorecard.steadyErrors.value();
      case TRANSITIONAL_ERROR -> scorecard.transitionalErrors.value();
      case TEN_WINDOW_LATENCY_MS -> Scorecard.medianMillis(scorecard.latenciesMicros);
      case TEN_WINDOW_SHARE -> scorecard.boutsSettled.value();
      case UNKNOWN_SHARE ->
          (double) scorecard.windows.answered(Activity.UNKNOWN) / scorecard.windows.total();
      case SAMPLES_PER_DECISION -> scorecard.samplesPerDecision.value();
      case SAMPLES_PER_TRANSITION -> scorecard.samplesPerTransition.value();
      case WINDOWS_PER_TRANSITION -> scorecard.windowsPerTransition.value();
      case INTENT_ERROR -> scorecard.intents().error();
      case INTENT_STEADY_STATE_ERROR -> scorecard.intents().steadyError();
      case INTENT_TRANSITIONAL_ERROR -> scorecard.intents().transitionalError();
      case INTENT_LEAD_MS -> Scorecard.medianMillis(scorecard.leadsMicros);
      case INTENT_FALSE_ALARMS_PER_MINUTE ->
          60.0 * scorecard.intentFalseAlarms / scorecard.steppingSeconds;
      case STAY_ERROR -> scorecard.stay().error();
      case STAY_STEADY_STATE_ERROR -> scorecard.stay().steadyError();
      case STAY_TRANSITIONAL_ERROR -> scorecard.stay().transitionalError();
      case STAY_FALSE_ALARMS_PER_MINUTE ->
          60.0 * scorecard.stayFalseAlarms / scorecard.steppingSeconds;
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
