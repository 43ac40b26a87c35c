package io.kinestream.system.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.models.Activity;
import io.kinestream.wire.results.ResultJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * What {@code recognize} made of some data.
 *
 * @param notes all that it printed on standard error
 */
public record Recognized(List<Activity> activities, String notes) {

  /** Runs the command, with its results beside the data. */
  public static Recognized of(Path data, Object... options) throws IOException {
    Path out = Files.createTempDirectory(data.getParent(), "results");
    Cli run =
        Cli.ok(
            Stream.concat(Stream.of("recognize", data, "--out", out), Stream.of(options))
                .toArray());
    return new Recognized(
        Files.readAllLines(out.resolve("activities.jsonl")).stream()
            .map(line -> (Activity) ResultJson.read(line.getBytes(UTF_8)))
            .toList(),
        run.err());
  }

  /** Each result's time and activity. */
  public static List<String> answers(List<Activity> activities) {
    return activities.stream()
        .map(result -> result.timeMicros() + " " + result.activity())
        .toList();
  }

  public List<String> answers() {
    return answers(activities);
  }
}
