package io.kinestream.models.methods.intent.features;

import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.plan.Settings;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * A channel's power in decibels, with a row for each mel band and a column for each frame. Frames
 * are centred, under a periodic Hann window, and half a frame apart; the ends are mirrored.
 */
public final class MelSpectrogram implements StepEncoder {
  private static final int PAPER_BANDS = 10;
  private static final int MAX_FRAME = 2048;
  private static final double MIN_POWER = 1e-10;
  private static final float RANGE_DB = 80;

  private final int length;
  private final int frame;
  private final int hop;
  private final int frames;
  private final double rateHz;
  private final double[] taper;
  private final double[] edgesHz;
  private final double[][] filters;
  private final DoubleFFT_1D fft;

  public MelSpectrogram(int length, int frame, int bands, double rateHz) {
    this.length = length;
    this.frame = frame;
    this.rateHz = rateHz;
    hop = frame / 2;
    frames = (length + 2 * hop - frame) / hop + 1;
    fft = new DoubleFFT_1D(frame);
    taper =
        IntStream.range(0, frame)
            .mapToDouble(i -> 0.5 - 0.5 * Math.cos(2 * Math.PI * i / frame))
            .toArray();
    // Equal steps on the scale of equation 2, whose constant factor cancels.
    double top = Math.log1p(rateHz / 2 / 700);
    edgesHz =
        IntStream.range(0, bands + 2)
            .mapToDouble(i -> 700 * Math.expm1(top * i / (bands + 1)))
            .toArray();
    filters = new double[bands][frame / 2 + 1];
    for (int band = 0; band < bands; band++) {
      for (int bin = 0; bin <= frame / 2; bin++) {
        double hz = bin * rateHz / frame;
        double rising = (hz - edgesHz[band]) / (edgesHz[band + 1] - edgesHz[band]);
        double falling = (edgesHz[band + 2] - hz) / (edgesHz[band + 2] - edgesHz[band + 1]);
        filters[band][bin] = Math.max(0, Math.min(rising, falling));
      }
    }
  }

  /** Reads the settings, and gives the spectrogram of a count of samples at a model's rate. */
  public static BiFunction<Schema, Integer, StepEncoder> read(Settings settings) {
    double frameSeconds = settings.seconds("frame", "20ms");
    int minSamples = settings.integer("min_samples", 12, 4, MAX_FRAME);
    int wantedBands = settings.integer("bands", 0, 0, 128);
    return (schema, length) -> {
      int frame = Math.max(minSamples, schema.samplesIn(frameSeconds));
      if (frame > Math.min(length, MAX_FRAME)) {
        throw settings.refuse(
            "frame",
            "and min_samples give "
                + frame
                + " samples, but a frame has at most "
                + MAX_FRAME
                + " and must fit in the window, which has "
                + length
                + " at "
                + schema.rateHz()
                + " Hz");
      }
      int bands = wantedBands > 0 ? wantedBands : Math.min(PAPER_BANDS, frame / 2);
      MelSpectrogram spectrogram = new MelSpectrogram(length, frame, bands, schema.rateHz());
      if (Arrays.stream(spectrogram.filters).anyMatch(filter -> StatUtils.max(filter) < 1e-6)) {
        throw settings.refuse(
            "bands",
            "is too high: a frame of "
                + frame
                + " samples leaves some of "
                + bands
                + " mel filters empty. Use fewer bands or a longer frame");
      }
      return spectrogram;
    };
  }

  public int bands() {
    return filters.length;
  }

  public int frames() {
    return frames;
  }

  public double centreHz(int band) {
    return edgesHz[band + 1];
  }

  /** The time of a frame's centre, from the end of the window. */
  public double centreMillis(int column) {
    return (column * hop - length) * 1000 / rateHz;
  }

  @Override
  public int width(Channel.Kind kind) {
    return bands() * frames;
  }

  @Override
  public void encode(Channel.Kind kind, double[] samples, float[] features, int offset) {
    double[] spectrum = new double[2 * frame];
    double[] power = new double[frame / 2 + 1];
    float loudest = Float.NEGATIVE_INFINITY;
    for (int column = 0; column < frames; column++) {
      for (int i = 0; i < frame; i++) {
        int at = Math.abs((column - 1) * hop + i);
        spectrum[i] = taper[i] * samples[at < length ? at : 2 * (length - 1) - at];
      }
      fft.realForwardFull(spectrum);
      for (int bin = 0; bin < power.length; bin++) {
        power[bin] =
            spectrum[2 * bin] * spectrum[2 * bin] + spectrum[2 * bin + 1] * spectrum[2 * bin + 1];
      }
      for (int band = 0; band < filters.length; band++) {
        double sum = 0;
        for (int bin = 0; bin < power.length; bin++) {
          sum += filters[band][bin] * power[bin];
        }
        float decibels = (float) (10 * Math.log10(Math.max(sum, MIN_POWER)));
        features[offset + band * frames + column] = decibels;
        loudest = Math.max(loudest, decibels);
      }
    }
    for (int i = offset; i < offset + width(kind); i++) {
      features[i] = Math.max(features[i], loudest - RANGE_DB);
    }
  }
}
