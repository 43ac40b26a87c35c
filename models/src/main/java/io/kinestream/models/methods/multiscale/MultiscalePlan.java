package io.kinestream.models.methods.multiscale;

import io.kinestream.models.methods.common.SensorLayout;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
import java.util.List;
import java.util.function.DoubleToIntFunction;

/** The settings of the multiscale front end, which learns the sensors and their deviations. */
final class MultiscalePlan implements StagePlan {
  private static final int MAX_WINDOW_HOPS = 200;
  private static final int MAX_SCALES = 8;

  private final double hop;
  private final double shortWindow;
  private final double window;
  private final List<Double> memory;

  MultiscalePlan(Settings settings) {
    hop = settings.seconds("hop", "100ms");
    shortWindow = settings.seconds("short_window", "300ms");
    window = settings.seconds("window", "1s");
    memory = settings.secondsList("memory", "2s", "6s", "15s");
    if (hop <= 0 || window > MAX_WINDOW_HOPS * hop) {
      throw settings.refuse(
          "hop", "must be more than zero, and at least 1/" + MAX_WINDOW_HOPS + " of window");
    }
    if (shortWindow > window) {
      throw settings.refuse("short_window", "must not be longer than window");
    }
    if (memory.isEmpty() || memory.size() > MAX_SCALES) {
      throw settings.refuse("memory", "must list 1 to " + MAX_SCALES + " durations");
    }
  }

  @Override
  public Weights fit(Training training) {
    SensorLayout device = SensorLayout.find(training);
    return Weights.builder()
        .put("gravity_sources", device.gravitySource())
        .put("deviations", DerivedSignals.deviations(device, training.segments()))
        .build();
  }

  @Override
  public MultiscaleFrontEnd load(Stages earlier, Weights weights) {
    Schema schema = earlier.schema();
    SensorLayout device = SensorLayout.of(schema, weights.ints("gravity_sources"));
    int hopSamples = schema.samplesIn(hop);
    double hopSeconds = hopSamples / schema.rateHz();
    DoubleToIntFunction blocks = seconds -> (int) Math.max(1, Math.round(seconds / hopSeconds));
    return new MultiscaleFrontEnd(
        new DerivedSignals(device, weights.floats("deviations", schema.width())),
        new SignalHistory(
            blocks.applyAsInt(shortWindow),
            blocks.applyAsInt(window),
            memory.stream().mapToInt(blocks::applyAsInt).toArray()),
        hopSamples,
        hopSeconds);
  }
}
