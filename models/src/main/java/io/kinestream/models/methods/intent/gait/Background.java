package io.kinestream.models.methods.intent.gait;

import java.nio.DoubleBuffer;

/**
 * Running estimates of a gyroscope's noise and of its largest recent movement. A stream's first
 * swing counts only if it stands out from both.
 */
final class Background {
  static final int STATE_SIZE = 6;

  private static final double NOISE_SECONDS = 0.1;
  private static final double MEMORY_SECONDS = 20;
  private static final double TIMES_NOISE = 200;
  private static final double SHARE_OF_LARGEST = 0.6;

  private final double rateHz;
  private final double noiseSamples;
  private final double fade;
  private double seen;
  private double last;
  private double lastChange;
  private double roughness;
  private double noise;
  private double largest;

  Background(double rateHz, DoubleBuffer state) {
    this.rateHz = rateHz;
    noiseSamples = Math.max(3, NOISE_SECONDS * rateHz);
    fade = Math.exp(-1 / (rateHz * MEMORY_SECONDS));
    seen = state.get();
    last = state.get();
    lastChange = state.get();
    roughness = state.get();
    noise = state.get();
    largest = state.get();
  }

  void write(DoubleBuffer state) {
    state.put(seen).put(last).put(lastChange).put(roughness).put(noise).put(largest);
  }

  /** The noise is the lowest recent mean of the second difference, which movement barely raises. */
  void add(double velocity) {
    double change = velocity - last;
    roughness += (Math.abs(change - lastChange) - roughness) / Math.min(++seen, noiseSamples);
    noise = seen <= noiseSamples || noise == 0 ? roughness : Math.min(roughness, noise / fade);
    largest = Math.max(Math.abs(velocity), largest * fade);
    last = velocity;
    lastChange = change;
  }

  boolean beganWithin(double samples) {
    return seen <= samples;
  }

  boolean isDwarfedBy(double peak) {
    // Before a whole stride has passed, its quietest moment may be still to come.
    double times = beganWithin(rateHz) ? TIMES_NOISE / 4 : TIMES_NOISE;
    return peak >= times * noise && peak >= SHARE_OF_LARGEST * largest;
  }
}
