package io.kinestream.system.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.datasets.Dataset;
import io.kinestream.datasets.Datasets;
import io.kinestream.datasets.reading.ReadOptions;
import io.kinestream.datasets.reading.Trigger;
import io.kinestream.datasets.simulator.SensorSet;
import io.kinestream.datasets.simulator.SimulatedRecording;
import io.kinestream.datasets.simulator.Simulator;
import io.kinestream.models.Model;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.spi.GaitEvent;
import io.kinestream.models.spi.Progress;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.RealData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DataCommandsTest {
  @TempDir Path folder;

  private static JsonNode inspect(Object... arguments) throws IOException {
    return new ObjectMapper()
        .readTree(
            Cli.ok(Stream.concat(Stream.of("inspect", "--json"), Stream.of(arguments)).toArray())
                .out());
  }

  private static List<String> column(JsonNode summary, String list, String field) {
    return summary.path(list).findValuesAsText(field);
  }

  @Test
  void simulatedCsvIsCalledSimulatedAndReadsBack() throws IOException {
    Path out = folder.resolve("made");
    assertThat(
            Cli.ok("simulate", "--out", out, "--subjects", 3, "--circuits", 2, "--sensors", "phone")
                .out())
        .contains("The data is simulated");
    assertThat(out.resolve("SIMULATED.md")).content().contains("simulated");
    JsonNode summary = inspect("--subjects", "1", "sim03", out);
    assertThat(column(summary, "recordings", "subject"))
        .containsExactly("sim01", "sim01", "sim03", "sim03");
    assertThat(summary.path("labels")).hasSize(7);
    assertThat(summary.at("/channels/0/rates_hz").toString()).isEqualTo("[50.0]");
    assertThat(Cli.refusal("inspect", out, "--subjects", "1,9"))
        .contains("\"9\"", "sim01, sim02, sim03");
    assertThat(Cli.refusal("simulate", "--out", out)).contains("not empty");
    assertThat(Cli.refusal("simulate", "--out", folder.resolve("other"), "--subjects", 0))
        .contains("at least 1");
  }

  @Test
  void theEnabl3sLayoutKeepsTheTrueEvents() {
    Cli.ok("simulate", "--out", folder, "--format", "enabl3s", "--subjects", 1, "--circuits", 1);
    assertThat(folder.resolve("AB001/Raw/AB001_Circuit_001_raw.csv")).exists();
    Dataset data =
        Datasets.open(folder.resolve("AB001/Processed"), new ReadOptions(), Progress.SILENT);
    Recording post = data.recordings().get(0);
    SimulatedRecording truth = new Simulator(1, SensorSet.FULL).circuit(1, 1);
    assertThat(post.read(packet -> assertThat(packet.width()).isEqualTo(52)))
        .isEqualTo(truth.labels());
    assertThat(data.triggersOf(post))
        .map(Trigger::event)
        .isEqualTo(
            truth.gaitEvents().stream()
                .map(
                    event ->
                        new GaitEvent(
                            (event.timeMicros() + 500) / 1000 * 1000,
                            event.heelContact(),
                            event.left()))
                .toList());
  }

  @Test
  void inspectShowsUnitsGapsLabelsAndAssumptions() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("walk.csv"),
            "time,acc_x (g),label\n0,1,sit\n20,2,sit\n40,,sit\n60,3,\033up\n1080,6,\033up\n1100,3,\033up\n");
    assertThat(Cli.ok("inspect", file).out())
        .containsPattern("acc_x +g +50 +5 +1 +1 +3 +6")
        .containsPattern("sit +0.06 s")
        .contains(
            "the longest is 1.00 s, from 0.08 s", "milliseconds", "no subject column", "\\u001bup")
        .doesNotContain("\033");
  }

  @Test
  void inspectDescribesAModelAndRefusesADamagedOne() throws IOException {
    Path data = folder.resolve("data");
    Path model = folder.resolve("trained.bin");
    Cli.ok("simulate", "--out", data, "--subjects", 1, "--circuits", 1, "--sensors", "phone");
    Cli.ok("train", data, "--out", model, "--seed", 7, "--set", "scorer.epochs=1");
    JsonNode summary = inspect(model);
    assertThat(summary.path("id").asText()).isEqualTo(Model.load(model).id());
    assertThat(summary.path("bytes").asLong()).isEqualTo(Files.size(model));
    assertThat(Cli.ok("inspect", model).out())
        .contains("Waist_Ax", "50 Hz", "stair_ascent", "sim01")
        .containsPattern("Seed +7");
    Files.write(model, Arrays.copyOf(Files.readAllBytes(model), 3000));
    assertThat(Cli.refusal("inspect", model)).contains("cut short");
    assertThat(Cli.refusal("inspect", folder.resolve("absent.model"))).contains("no model file");
  }

  /** The counts are those of wc -l and cut on the unpacked files. */
  @ParameterizedTest
  @CsvSource({
    "hapt.zip, 42, 6, 50, 797484",
    "hugadb.zip, 226, 38, 59, 748860",
    "enabl3s-walking.zip, 86, 6, 250, 63251",
    "exports/metawear, 1, 6, 12.5, 310",
    "exports/phyphox, 1, 6, 100.8, 599",
    "exports/shimmer, 1, 12, 73.14, 597",
    "exports/xsens-dot, 1, 9, 120, 592"
  })
  void realDataIsReadWhole(String name, int recordings, int channels, double rateHz, long rows)
      throws IOException {
    JsonNode summary = inspect(RealData.file(name));
    assertThat(summary.path("recordings")).hasSize(recordings);
    assertThat(summary.path("channels")).hasSize(channels);
    assertThat(summary.at("/channels/0/rates_hz"))
        .singleElement()
        .satisfies(rate -> assertThat(rate.asDouble()).isCloseTo(rateHz, within(0.05)));
    assertThat(summary.at("/channels/0/values").asLong()).isEqualTo(rows);
    assertThat(column(summary, "recordings", "gaps")).containsOnly("0");
  }
}
