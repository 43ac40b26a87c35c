package io.kinestream.models.standard;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.stage.FrontEnd;
import io.kinestream.models.stage.Settings;
import io.kinestream.models.stage.StagePlan;
import io.kinestream.models.stage.StageState;
import java.util.List;

/** Means and deviations of each channel over several time scales, kept as leaky averages. */
final class MultiscaleFrontEnd implements FrontEnd {
  private final int channels;
  private final int hop;
  private final double hopSeconds;
  private final double[] rates;

  private MultiscaleFrontEnd(Schema schema, double hopSeconds, List<Double> scales) {
    channels = schema.width();
    hop = schema.samplesIn(hopSeconds);
    this.hopSeconds = hop / schema.rateHz();
    rates = scales.stream().mapToDouble(scale -> 1.0 / schema.samplesIn(scale)).toArray();
  }

  static StagePlan plan(Settings settings) {
    double hop = settings.seconds("hop", "100ms");
    List<Double> scales = settings.secondsList("scales", "60ms", "200ms", "600ms", "2s", "8s");
    return (earlier, weights) -> new MultiscaleFrontEnd(earlier.schema(), hop, scales);
  }

  @Override
  public int width() {
    return 2 * channels * rates.length;
  }

  @Override
  public double hopSeconds() {
    return hopSeconds;
  }

  @Override
  public StageState start() {
    return StageState.of(0, width(), 1);
  }

  @Override
  public void push(StageState state, Frames samples, Frames.Builder windows) {
    double[] moments = state.doubles();
    for (int row = 0; row < samples.count(); row++) {
      long seen = ++state.longs()[0];
      for (int scale = 0; scale < rates.length; scale++) {
        double rate = Math.max(rates[scale], 1.0 / seen);
        for (int channel = 0; channel < channels; channel++) {
          int at = 2 * (scale * channels + channel);
          double difference = samples.value(row, channel) - moments[at];
          moments[at] += rate * difference;
          moments[at + 1] = (1 - rate) * (moments[at + 1] + rate * difference * difference);
        }
      }
      if (seen % hop == 0) {
        int offset = windows.add(samples, row);
        for (int at = 0; at < moments.length; at += 2) {
          windows.values()[offset + at] = (float) moments[at];
          windows.values()[offset + at + 1] = (float) Math.log(moments[at + 1] + 1e-6);
        }
      }
    }
  }
}
