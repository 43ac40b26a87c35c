package io.kinestream.models.methods.imported;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kinestream.models.InputException;
import io.kinestream.models.Model;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.StageState;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SampleWindowsTest {
  private static final Schema SCHEMA = new Schema(List.of("a", "b"), 50, List.of());

  /** Channel a counts the samples, and b counts them downwards. */
  @ParameterizedTest
  @CsvSource({
    "5, 2, false, 1",
    "5, 2, false, 7",
    "5, 5, false, 3",
    "5, 3, true, 4",
    "1, 1, true, 23"
  })
  void aWindowIsTheNewestSamplesHoweverTheyArrive(
      int length, int hop, boolean timeFirst, int atOnce) {
    Frames.Builder samples = new Frames.Builder(2, 23);
    for (int row = 0; row < 23; row++) {
      int at = samples.add(row, 0);
      samples.values()[at] = row;
      samples.values()[at + 1] = -row;
    }
    SampleWindows frontEnd = new SampleWindows(SCHEMA, length, hop, timeFirst);
    StageState state = frontEnd.start();
    Frames.Builder made = new Frames.Builder(frontEnd.width(), 1);
    for (int from = 0; from < 23; from += atOnce) {
      frontEnd.push(state, samples.build().rows(from, Math.min(23, from + atOnce)), made);
    }

    Frames windows = made.build();
    assertThat(windows.count()).isEqualTo((23 - length) / hop + 1);
    for (int window = 0; window < windows.count(); window++) {
      assertThat(windows.timesMicros()[window]).isEqualTo(window * hop + length - 1);
      for (int sample = 0; sample < length; sample++) {
        assertThat(windows.value(window, timeFirst ? 2 * sample : sample))
            .isEqualTo(window * hop + sample);
        assertThat(windows.value(window, timeFirst ? 2 * sample + 1 : length + sample))
            .isEqualTo(-(window * hop + sample));
      }
    }
  }

  @Test
  void withoutTheRuntimesModuleAGraphsModelSaysWhatItNeeds() {
    Path file =
        Path.of(
            System.getProperty("kinestream.root"),
            "system-tests/src/test/fixtures/models/v3/convolving.model");

    assertThatThrownBy(() -> Model.load(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("needs io.kinestream:kinestream-onnx");
  }
}
