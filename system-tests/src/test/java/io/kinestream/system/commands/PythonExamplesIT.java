package io.kinestream.system.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.cli.Main;
import io.kinestream.models.Activity;
import io.kinestream.models.Model;
import io.kinestream.rigs.cluster.Processes;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.Client;
import io.kinestream.system.testing.JsonLines;
import io.kinestream.system.testing.Recognized;
import io.kinestream.system.testing.RunningCommand;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the scripts of examples/python with Debian's Python, on simulated recordings. */
@Tag("long")
class PythonExamplesIT {
  private static final Path ROOT = Path.of(System.getProperty("kinestream.root"));

  @TempDir Path folder;

  private Path simulated(int subjects) {
    Path data = folder.resolve("data");
    Cli.ok("simulate", "--sensors=phone", "--subjects", subjects, "--circuits=1", "--out", data);
    return data;
  }

  private String python(String library, String token, String script, Object... arguments)
      throws Exception {
    assumeTrue(
        Files.isDirectory(Path.of("/usr/lib/python3/dist-packages", library))
            || System.getenv("CI") != null,
        "Install python3-" + library + " to run this test.");
    ProcessBuilder command =
        new ProcessBuilder(
            Stream.concat(
                    Stream.of("/usr/bin/python3", ROOT.resolve("examples/python").resolve(script)),
                    Stream.of(arguments))
                .map(String::valueOf)
                .toList());
    command.environment().put("KINESTREAM_TOKEN", token);
    Process process = command.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  @Test
  void trainImportsANetworkThatAnswersAsPyTorchDoes() throws Exception {
    Path data = simulated(4);
    Path fold = folder.resolve("windows/fold-1");
    Path model = folder.resolve("net.model");
    Path command =
        Files.writeString(
            folder.resolve("kinestream"),
            "#!/bin/sh\nexec '%s' -XX:TieredStopAtLevel=1 -cp '%s' %s \"$@\"\n"
                .formatted(
                    Processes.tool("java"),
                    System.getProperty("java.class.path"),
                    Main.class.getName()));
    assertThat(command.toFile().setExecutable(true)).isTrue();
    Cli.ok("windows", data, "--split=subjects:sim04", "--out", fold.getParent());

    python(
        "torch", "", "train.py", data, fold, "--out", model, "--epochs=8", "--kinestream", command);

    Path report = folder.resolve("report");
    Cli.ok(
        "evaluate",
        data,
        "--split=subjects:sim04",
        "--model",
        model,
        "--results",
        fold.getParent(),
        "--out",
        report);
    JsonNode metrics = new ObjectMapper().readTree(report.resolve("metrics.json").toFile());
    assertThat(metrics.get("results"))
        .hasSize(2)
        .allMatch(result -> result.at("/overall/live_accuracy").doubleValue() > 0.5);
    assertThat(metrics.get("notices").toString()).doesNotContain("trained on", "--trained-on");

    Model decoded = Model.load(model);
    Path plain = folder.resolve("plain.model");
    Cli.ok(
        "import",
        fold.resolve("net.onnx"),
        data,
        "--subjects=sim01,sim02,sim03",
        "--labels=" + String.join(",", decoded.labels()),
        "--channels=" + String.join(",", decoded.channels()),
        "--rate=50",
        "--set=decoder.type=instant",
        "--out",
        plain);
    List<Activity> ours = Recognized.of(data, "--subjects=sim04", "--model", plain).activities();
    List<JsonNode> theirs = JsonLines.read(fold.resolve("activities.jsonl"));
    assertThat(ours).isNotEmpty().hasSameSizeAs(theirs);
    for (int i = 0; i < ours.size(); i++) {
      assertThat(ours.get(i).timeMicros()).isEqualTo(theirs.get(i).get("time_us").longValue());
      assertThat(ours.get(i).confidence())
          .isCloseTo(theirs.get(i).get("confidence").doubleValue(), within(1e-4));
    }
    // Each label is a row of 1,025 weights in the last layer.
    long timed =
        Files.size(
            ROOT.resolve("tools/rigs/src/main/resources/io/kinestream/rigs/suite/example.onnx"));
    assertThat(Files.size(fold.resolve("net.onnx")) + 4100L * (12 - decoded.labels().size()))
        .as("the size of the graph that bench models times")
        .isCloseTo(timed, within(100L));
  }

  @Test
  void wearerSendsARecordingAndPrintsItsDay() throws Exception {
    Path state = folder.resolve("state");
    try (Stream<Path> files = Files.walk(simulated(1));
        RunningCommand serve =
            new RunningCommand(
                "serve",
                "--port=0",
                "--dashboard-port=0",
                "--silence-seconds=1",
                "--probabilities",
                "--state-dir",
                state)) {
      Path recording =
          files.filter(file -> file.toString().endsWith(".csv")).findFirst().orElseThrow();
      Client operator =
          new Client(
              Integer.parseInt(serve.find("the gateway is at http://127\\.0\\.0\\.1:(\\d+)")),
              Files.readString(state.resolve("gateway/token")).strip());

      String printed =
          python(
              "pandas",
              operator.token(),
              "wearer.py",
              "http://127.0.0.1:" + operator.port(),
              "ann",
              recording);

      assertThat(printed)
          .contains("activity_s.walking", "steps")
          .containsPattern("\\d{4}-\\d\\d-\\d\\dT00:00.* [1-9]");
      assertThat(
              Client.json(operator.get("/v1/subjects/ann")).at("/probabilities/walking").isNumber())
          .isTrue();
    }
  }
}
