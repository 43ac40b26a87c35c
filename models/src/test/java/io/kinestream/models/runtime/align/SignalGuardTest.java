package io.kinestream.models.runtime.align;

import static org.assertj.core.api.Assertions.assertThat;

import io.kinestream.models.runtime.guard.SignalGuard;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Quality;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.StageState;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SignalGuardTest {
  private static final Schema SCHEMA =
      new Schema(List.of("acc_x", "acc_y", "acc_z"), 50, List.of());
  private static final SignalGuard GUARD =
      new SignalGuard(
          SCHEMA,
          SignalGuard.fit(
              SCHEMA,
              List.of(
                  new Segment(
                      SimulatedDevice.STREAM,
                      signal(1, (column, value) -> value),
                      new int[1000]))));

  /** Twenty seconds near 1 g, with a fault from the fifth to the tenth. */
  private static Frames signal(long seed, BiFunction<Integer, Float, Float> fault) {
    Random random = new Random(seed);
    Frames.Builder frames = new Frames.Builder(3, 1000);
    for (int row = 0; row < 1000; row++) {
      int offset = frames.add(row * 20_000L, 0);
      for (int column = 0; column < 3; column++) {
        float value = (float) ((column == 2 ? 1 : 0) + 0.2 * random.nextGaussian());
        frames.values()[offset + column] =
            row >= 250 && row < 500 ? fault.apply(column, value) : value;
      }
    }
    return frames.build();
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        fault(Quality.MISSING, (column, value) -> column == 0 ? Float.NaN : value),
        fault(Quality.MISSING, (column, value) -> Float.NEGATIVE_INFINITY),
        fault(Quality.MISSING, (column, value) -> 3e38f),
        fault(Quality.FLAT, (column, value) -> column == 1 ? 0 : value),
        fault(Quality.SATURATED, (column, value) -> column == 1 ? 0.6f : value),
        fault(Quality.SCALE, (column, value) -> 9.81f * value),
        fault(Quality.SCALE, (column, value) -> value / 9.81f));
  }

  private static Arguments fault(Quality flag, BiFunction<Integer, Float, Float> fault) {
    return Arguments.of(flag, fault);
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("faults")
  void aFaultIsFlaggedWhileItLastsAndValuesStayBounded(
      Quality flag, BiFunction<Integer, Float, Float> fault) {
    Frames faulty = signal(2, fault);
    Frames cleaned = GUARD.clean(GUARD.start(), faulty);

    assertThat(Arrays.copyOf(cleaned.quality(), 250)).containsOnly((short) 0);
    assertThat(cleaned.quality()[499] & flag.bit()).isNotZero();
    assertThat(Arrays.copyOfRange(cleaned.quality(), 550, 1000)).containsOnly((short) 0);
    assertThat(IntStream.range(0, 3000)).allMatch(i -> Math.abs(cleaned.values()[i]) < 4);
    assertThat(Arrays.copyOfRange(cleaned.values(), 1500, 3000))
        .isEqualTo(Arrays.copyOfRange(faulty.values(), 1500, 3000));
    assertThat(Arrays.equals(faulty.values(), signal(2, fault).values()))
        .as("the input is untouched")
        .isTrue();
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aWholeSignalIsCleanedAsItIsARowAtATime(
      Quality expected, BiFunction<Integer, Float, Float> fault) {
    Frames samples = signal(2, fault);
    StageState state = GUARD.start();
    Frames.Builder rows = new Frames.Builder(3, samples.count());
    for (int row = 0; row < samples.count(); row++) {
      float[] values = Arrays.copyOfRange(samples.values(), 3 * row, 3 * row + 3);
      rows.addAll(GUARD.clean(state, new Frames(3, 1, new long[1], new short[1], values)));
    }
    Frames whole = GUARD.clean(GUARD.start(), samples);
    assertThat(whole.quality()).as("%s", expected).isEqualTo(rows.build().quality());
    assertThat(whole.values()).isEqualTo(rows.values());
  }
}
