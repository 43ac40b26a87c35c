package io.kinestream.models.methods.common;

import io.kinestream.models.signal.Channel;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.FrontEnd;
import io.kinestream.models.spi.Stage;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Settings;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathUtils;
import org.jspecify.annotations.Nullable;

/**
 * One vector for every sample after the first: the differences from the sample before, then the
 * values themselves. Quaternions become roll, pitch and yaw. The state is the previous frame and
 * whether there is one.
 */
public final class FrameFrontEnd implements FrontEnd {
  private static final int ANGLES = 3;

  private final double rateHz;
  private final int[] plain;
  private final List<Orientation> orientations;
  private final Magnitudes magnitudes;
  private final int firstAngle;
  private final int frameWidth;
  private final int differences;
  private final int[] values;
  private final @Nullable Scaling scaling;

  private record Choice(
      boolean differences, String values, boolean magnitudes, boolean scalarFirst) {}

  private FrameFrontEnd(Schema schema, Choice choice, @Nullable Weights weights) {
    rateHz = schema.rateHz();
    orientations = Orientation.among(schema.channels(), choice.scalarFirst());
    plain =
        IntStream.range(0, schema.width())
            .filter(
                column -> orientations.stream().noneMatch(orientation -> orientation.has(column)))
            .toArray();
    magnitudes = Magnitudes.of(schema.channels(), choice.magnitudes());
    firstAngle = plain.length + magnitudes.count();
    frameWidth = firstAngle + ANGLES * orientations.size();
    differences = choice.differences() ? frameWidth : 0;
    // Yaw says where the wearer is heading and not what they do, so only its difference is used.
    int[] all =
        IntStream.range(0, frameWidth)
            .filter(i -> i < firstAngle || (i - firstAngle) % ANGLES != 2)
            .toArray();
    int[] posture =
        Arrays.stream(all)
            .filter(
                i ->
                    i >= firstAngle
                        || (i < plain.length && showsPosture(schema.channels().get(plain[i]))))
            .toArray();
    values =
        switch (choice.values()) {
          case "none" -> new int[0];
          case "posture" -> posture.length > 0 ? posture : all;
          default -> all;
        };
    scaling = weights == null ? null : Scaling.of(weights, differences + values.length);
  }

  public static StagePlan plan(Settings settings) {
    Choice choice =
        new Choice(
            settings.flag("differences", true),
            settings.choice("values", "posture", "all", "none"),
            settings.flag("magnitudes", false),
            settings.choice("quaternion_scalar", "first", "last").equals("first"));
    if (!choice.differences() && choice.values().equals("none")) {
      throw settings.refuse("values", "cannot be none when differences is false");
    }
    return new StagePlan() {
      @Override
      public Weights fit(Training training) {
        FrontEnd unscaled = new FrameFrontEnd(training.schema(), choice, null);
        return Scaling.fit(unscaled, training.segments()).store(Weights.builder()).build();
      }

      @Override
      public Stage load(Stages earlier, Weights weights) {
        return new FrameFrontEnd(earlier.schema(), choice, weights);
      }
    };
  }

  private static boolean showsPosture(String channel) {
    Channel.Kind kind = Channel.of(channel).kind();
    return kind == Channel.Kind.ACCELEROMETER || kind == Channel.Kind.GONIOMETER;
  }

  /** How many of the leading features are differences. */
  public int differences() {
    return differences;
  }

  @Override
  public int width() {
    return differences + values.length;
  }

  @Override
  public double hopSeconds() {
    return 1 / rateHz;
  }

  @Override
  public StageState start() {
    return StageState.of(0, frameWidth, 1);
  }

  @Override
  public void push(StageState state, Frames samples, Frames.Builder windows) {
    double[] previous = state.doubles();
    double[] frame = new double[frameWidth];
    for (int row = 0; row < samples.count(); row++) {
      for (int i = 0; i < plain.length; i++) {
        frame[i] = samples.value(row, plain[i]);
      }
      for (int i = 0; i < magnitudes.count(); i++) {
        frame[plain.length + i] = magnitudes.value(i, samples, row);
      }
      for (int i = 0; i < orientations.size(); i++) {
        orientations.get(i).angles(samples, row, frame, firstAngle + ANGLES * i);
      }
      if (state.longs()[0] > 0) {
        int offset = windows.add(samples, row);
        float[] out = windows.values();
        for (int i = 0; i < differences; i++) {
          double step = frame[i] - previous[i];
          out[offset + i] = scaled(i, i < firstAngle ? step : MathUtils.normalizeAngle(step, 0));
        }
        for (int i = 0; i < values.length; i++) {
          out[offset + differences + i] = scaled(differences + i, frame[values[i]]);
        }
      }
      System.arraycopy(frame, 0, previous, 0, frameWidth);
      state.longs()[0] = 1;
    }
  }

  private float scaled(int column, double value) {
    return scaling == null ? (float) value : scaling.apply(column, value);
  }
}
