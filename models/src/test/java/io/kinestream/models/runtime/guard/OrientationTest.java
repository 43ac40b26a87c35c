package io.kinestream.models.runtime.guard;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.StreamId;
import io.kinestream.models.signal.ChannelSpec;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Quality;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Weights;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A simulated wearer who walks upright and rests lying, with the sensor tilted about one axis. */
class OrientationTest {
  private static final int RATE = 50;
  private static final double WALKING = 0.2;
  private static final double RESTING = 0.01;
  private static final Schema SCHEMA =
      new Schema(
          List.of("acc_x", "acc_y", "acc_z"),
          RATE,
          List.of(),
          Collections.nCopies(3, new ChannelSpec("g", true, 19)));
  private static final List<Segment> TRAINING =
      List.of(segment(worn(time -> 0, WALKING)), segment(worn(time -> 90, RESTING)));
  private static final Weights RANGES = SignalGuard.fit(SCHEMA, TRAINING);

  @Test
  void familiarDirectionsAreNotFlagged() {
    assertThat(flagged(RANGES, worn(time -> 10, WALKING))).isEmpty();
    assertThat(flagged(RANGES, worn(time -> time < 20 ? 0 : 100, RESTING))).isEmpty();
  }

  @Test
  void anUpsideDownSensorIsFlaggedWithinSecondsAndClearedOnceItIsRighted() {
    List<Integer> seconds =
        flagged(RANGES, worn(time -> time >= 10 && time < 25 ? 180 : 0, WALKING));
    assertThat(seconds).containsSequence(14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24);
    assertThat(seconds).allMatch(second -> second >= 10 && second < 30);
  }

  @Test
  void walkingInTheDirectionOfLyingIsFlagged() {
    assertThat(flagged(RANGES, worn(time -> 90, WALKING))).contains(10, 39);
  }

  @Test
  void aModelForAnyOrientationFlagsNothing() {
    SignalGuard guard = new SignalGuard(SCHEMA, SignalGuard.fitAnyOrientation(SCHEMA, TRAINING));
    for (double movement : new double[] {WALKING, RESTING}) {
      assertThat(guard.clean(guard.start(), worn(time -> 9 * time, movement)).quality())
          .containsOnly((short) 0);
    }
  }

  /** The seconds at whose start the flag is up. */
  private static List<Integer> flagged(Weights ranges, Frames samples) {
    SignalGuard guard = new SignalGuard(SCHEMA, ranges);
    short[] quality = guard.clean(guard.start(), samples).quality();
    return IntStream.range(0, samples.count() / RATE)
        .filter(second -> (quality[second * RATE] & Quality.ORIENTATION.bit()) != 0)
        .boxed()
        .toList();
  }

  private static Segment segment(Frames samples) {
    return new Segment(new StreamId("s", "a"), samples, new int[samples.count()]);
  }

  /** Forty seconds, with the tilt in degrees as a function of the time in seconds. */
  private static Frames worn(DoubleUnaryOperator tilt, double movement) {
    Random random = new Random(1);
    Frames.Builder frames = new Frames.Builder(3, 40 * RATE);
    for (int row = 0; row < 40 * RATE; row++) {
      double angle = Math.toRadians(tilt.applyAsDouble((double) row / RATE));
      double[] gravity = {0, Math.sin(angle), Math.cos(angle)};
      int offset = frames.add(row * 20_000L, 0);
      for (int axis = 0; axis < 3; axis++) {
        frames.values()[offset + axis] = (float) (gravity[axis] + movement * random.nextGaussian());
      }
    }
    return frames.build();
  }
}
