package io.kinestream.models.methods.motionunits;

import io.kinestream.models.math.hmm.Moments;
import io.kinestream.models.methods.common.Magnitudes;
import io.kinestream.models.methods.common.Scaling;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Sensor;
import io.kinestream.models.spi.Stage;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The settings of the front end {@code hamming}. */
final class HammingPlan implements StagePlan {
  private static final double DEVIATION_FLOOR = 3e-3;
  private static final int MIN_SAMPLES = 3;
  private static final int MAX_HELD_VALUES = 1 << 20;

  private final Settings settings;
  private final double windowSeconds;
  private final double hopSeconds;
  private final double runningSeconds;
  private final List<String> features;
  private final boolean withMagnitudes;

  HammingPlan(Settings settings) {
    this.settings = settings;
    windowSeconds = settings.seconds("window", "400ms");
    hopSeconds = settings.seconds("hop", "80ms");
    runningSeconds = settings.seconds("running_mean", "0s");
    features = settings.texts("features", "mean", "rms", "min", "slope", "log_deviation");
    withMagnitudes = settings.flag("magnitudes", true);
    if (features.isEmpty()) {
      throw settings.refuse("features", "must name at least one feature");
    }
    for (String feature : features) {
      if (!WindowFeature.keys().contains(feature.split(":", 2)[0])) {
        throw settings.refuse(
            "features",
            "may hold "
                + String.join(", ", WindowFeature.keys())
                + ", each alone or with a channel as in mean:acc_x, but not "
                + feature);
      }
    }
  }

  @Override
  public Weights fit(Training training) {
    Moments samples = new Moments(training.schema().width());
    training
        .segments()
        .forEach(segment -> samples.addAll(segment.frames().values(), segment.frames().count()));
    List<Sensor> triads = magnitudes(training.schema()).sensors();
    float[] floors = new float[samples.width() + triads.size()];
    for (int channel = 0; channel < floors.length; channel++) {
      int column =
          channel < samples.width() ? channel : triads.get(channel - samples.width()).columns()[0];
      double deviation = Math.sqrt(samples.variance(column));
      floors[channel] = (float) (DEVIATION_FLOOR * (deviation > 1e-12 ? deviation : 1));
    }
    Scaling scaling = Scaling.fit(frontEnd(training.schema(), floors, null), training.segments());
    return scaling.store(Weights.builder()).put("deviation_floors", floors).build();
  }

  @Override
  public Stage load(Stages earlier, Weights weights) {
    Schema schema = earlier.schema();
    int width = Arrays.stream(byChannel(schema)).mapToInt(wanted -> wanted.length).sum();
    return frontEnd(
        schema,
        weights.floats("deviation_floors", signals(schema).size()),
        Scaling.of(weights, width));
  }

  private HammingFrontEnd frontEnd(Schema schema, float[] floors, @Nullable Scaling scaling) {
    int length = Math.max(MIN_SAMPLES, schema.samplesIn(windowSeconds));
    if ((long) length * schema.width() > MAX_HELD_VALUES) {
      throw settings.refuse(
          "window", "is too long: a stream would hold more than " + MAX_HELD_VALUES + " values");
    }
    int hop = schema.samplesIn(hopSeconds);
    double forgetting =
        runningSeconds > 0 ? -Math.expm1(-hop / schema.rateHz() / runningSeconds) : 0;
    return new HammingFrontEnd(
        schema.rateHz(),
        length,
        hop,
        magnitudes(schema),
        byChannel(schema),
        floors,
        scaling,
        forgetting);
  }

  private Magnitudes magnitudes(Schema schema) {
    return Magnitudes.of(schema.channels(), withMagnitudes);
  }

  private List<String> signals(Schema schema) {
    return Stream.concat(schema.channels().stream(), magnitudes(schema).names().stream()).toList();
  }

  private WindowFeature[][] byChannel(Schema schema) {
    List<String> signals = signals(schema);
    for (String feature : features) {
      String[] parts = feature.split(":", 2);
      if (parts.length == 2 && !signals.contains(parts[1])) {
        throw settings.refuse("features", "names " + feature + ", but the channels are " + signals);
      }
    }
    return signals.stream()
        .map(
            channel ->
                Arrays.stream(WindowFeature.values())
                    .filter(
                        feature ->
                            features.contains(feature.key())
                                || features.contains(feature.key() + ":" + channel))
                    .toArray(WindowFeature[]::new))
        .toArray(WindowFeature[][]::new);
  }
}
