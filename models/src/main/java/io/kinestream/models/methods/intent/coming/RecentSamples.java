package io.kinestream.models.methods.intent.coming;

import io.kinestream.models.methods.intent.features.StepEncoder;
import io.kinestream.models.signal.Channel;

/**
 * A channel's means over blocks that end at the report. The blocks grow with their age, so the
 * newest movement is the most finely described.
 */
final class RecentSamples implements StepEncoder {
  private static final double GROWTH = 1.5;

  /** How many samples before the end each block begins, the newest first. */
  private final int[] ages;

  RecentSamples(int length, int blocks) {
    ages = new int[Math.min(length, blocks)];
    for (int block = 0; block < ages.length; block++) {
      double share = Math.pow((block + 1.0) / ages.length, GROWTH);
      ages[block] = block + 1 + (int) Math.round(share * (length - ages.length));
    }
  }

  @Override
  public int width(Channel.Kind kind) {
    return ages.length;
  }

  @Override
  public boolean endsAtReport() {
    return true;
  }

  @Override
  public void encode(Channel.Kind kind, double[] samples, float[] features, int offset) {
    for (int block = 0, age = 0; block < ages.length; block++) {
      int count = ages[block] - age;
      double sum = 0;
      for (; age < ages[block]; age++) {
        sum += samples[samples.length - 1 - age];
      }
      features[offset + block] = (float) (sum / count);
    }
  }
}
