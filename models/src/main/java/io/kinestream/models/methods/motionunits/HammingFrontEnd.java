package io.kinestream.models.methods.motionunits;

import io.kinestream.models.methods.common.Magnitudes;
import io.kinestream.models.methods.common.Scaling;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.spi.FrontEnd;
import io.kinestream.models.spi.StageState;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Features of overlapping Hamming windows, channel by channel. The state is a ring of the last
 * window's samples, each feature's running mean if that is wanted, and the count of samples.
 */
final class HammingFrontEnd implements FrontEnd {
  private final HammingWindow window;
  private final double rateHz;
  private final int length;
  private final int hop;
  private final Magnitudes magnitudes;
  private final WindowFeature[][] wanted;
  private final boolean[] spectral;
  private final float[] deviationFloors;
  private final @Nullable Scaling scaling;
  private final double forgetting;
  private final int width;

  /**
   * Builds the front end.
   *
   * @param wanted the features of each channel, and then of each magnitude
   * @param forgetting the newest window's weight in the running mean; 0 keeps the training mean
   */
  HammingFrontEnd(
      double rateHz,
      int length,
      int hop,
      Magnitudes magnitudes,
      WindowFeature[][] wanted,
      float[] deviationFloors,
      @Nullable Scaling scaling,
      double forgetting) {
    this.rateHz = rateHz;
    this.length = length;
    this.hop = hop;
    this.magnitudes = magnitudes;
    this.wanted = wanted;
    this.deviationFloors = deviationFloors;
    this.scaling = scaling;
    this.forgetting = scaling == null ? 0 : forgetting;
    window = new HammingWindow(length, rateHz);
    width = Arrays.stream(wanted).mapToInt(features -> features.length).sum();
    spectral = new boolean[wanted.length];
    for (int channel = 0; channel < wanted.length; channel++) {
      spectral[channel] = Arrays.stream(wanted[channel]).anyMatch(WindowFeature::isSpectral);
    }
  }

  @Override
  public int width() {
    return width;
  }

  @Override
  public double hopSeconds() {
    return hop / rateHz;
  }

  @Override
  public StageState start() {
    return StageState.of(length * wanted.length, forgetting > 0 ? width : 0, 1);
  }

  @Override
  public void push(StageState state, Frames samples, Frames.Builder windows) {
    float[] ring = state.floats();
    double[] buffer = new double[length];
    int[] slots = new int[length];
    HammingWindow.Measures measures = new HammingWindow.Measures();
    for (int row = 0; row < samples.count(); row++) {
      int slot = (int) (state.longs()[0] % length);
      System.arraycopy(
          samples.values(), row * samples.width(), ring, slot * wanted.length, samples.width());
      for (int sensor = 0; sensor < magnitudes.count(); sensor++) {
        ring[slot * wanted.length + samples.width() + sensor] =
            magnitudes.value(sensor, samples, row);
      }
      long seen = ++state.longs()[0];
      if (seen % hop != 0) {
        continue;
      }
      findSlots(seen, slots);
      int offset = windows.add(samples, row);
      int column = 0;
      for (int channel = 0; channel < wanted.length; channel++) {
        if (wanted[channel].length > 0) {
          for (int i = 0; i < length; i++) {
            buffer[i] = ring[slots[i] + channel];
          }
          window.measure(buffer, deviationFloors[channel], measures);
        }
        if (spectral[channel]) {
          window.measureSpectrum(buffer, measures);
        }
        for (WindowFeature feature : wanted[channel]) {
          windows.values()[offset + column] = normalise(state, column, measures.get(feature));
          column++;
        }
      }
    }
  }

  /** Finds the window's samples in the ring. The time before the first sample mirrors what came. */
  private void findSlots(long seen, int[] slots) {
    for (int i = 0; i < length; i++) {
      long sample = seen - length + i;
      if (sample < 0) {
        long folded = (-1 - sample) % (2 * seen);
        sample = folded < seen ? folded : 2 * seen - 1 - folded;
      }
      slots[i] = (int) (sample % length) * wanted.length;
    }
  }

  private float normalise(StageState state, int column, double value) {
    if (scaling == null) {
      return (float) value;
    }
    float scaled = scaling.apply(column, value);
    if (forgetting == 0) {
      return scaled;
    }
    double[] means = state.doubles();
    means[column] += forgetting * (scaled - means[column]);
    return (float) (scaled - means[column]);
  }
}
