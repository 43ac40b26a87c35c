package io.kinestream.system.releases;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.Client;
import io.kinestream.system.testing.RunningCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The state folder of a {@code serve} that was stopped while two simulated subjects walked. One of
 * them has a deployed model, and a third subject's token was revoked.
 */
record StoredServe(Release release) {
  static final String PART = "serve";
  static final List<String> WEARERS = List.of("ann", "ward-bo");
  static final String REVOKED = "lost";

  private static final int SECONDS_BEFORE = 25;
  private static final int SECONDS = 55;

  /** The walks pass the end of one minute, whose summary so holds both sides of the stop. */
  private static final int END_OF_MINUTE = 40;

  private static final long RESUME_MICROS =
      Traffic.MINUTE_MICROS - (END_OF_MINUTE - SECONDS_BEFORE) * 1_000_000L;

  /** Unpacks the state folder into a folder, and returns it. */
  Path unpackIn(Path folder) throws Exception {
    tar("xzf", archive(), "-C", Files.createDirectories(folder));
    return folder.resolve("state");
  }

  /** The token that the release gave a subject's device. */
  String token(String subject) throws IOException {
    return Files.readString(tokenFile(subject)).strip();
  }

  /** The silence is so long that the wall clock closes nothing. */
  static RunningCommand serve(Path state) throws InterruptedException {
    return new RunningCommand(
        "serve",
        "--model",
        Release.MODEL,
        "--state-dir",
        state,
        "--silence-seconds",
        86_400,
        "--port",
        0,
        "--kafka-port",
        0,
        "--dashboard-port",
        0);
  }

  static Client client(RunningCommand serve, String token) {
    return new Client(Integer.parseInt(serve.find("the gateway is at \\S+:(\\d+)/")), token);
  }

  static String brokers(RunningCommand serve) {
    return serve.find("with Kafka on (\\S+)\\.");
  }

  /**
   * Posts the rest of the walks with the stored tokens, and gives the activities and summaries that
   * follow. The broker deletes older records in time, so those are left out.
   */
  Map<String, List<JsonNode>> walkOn(RunningCommand serve, int activities) throws Exception {
    post(serve, release.packetsAfter(PART));
    Map<String, List<JsonNode>> written = new TreeMap<>();
    Client.eventually(
        "the activities, and each subject's minute",
        () -> {
          written.put("summaries", Release.tail("summaries", brokers(serve), "kinestream"));
          written.put(
              "activities",
              Release.tail("activities", brokers(serve), "kinestream").stream()
                  .filter(line -> line.get("time_us").asLong() >= RESUME_MICROS)
                  .toList());
          return written.get("summaries").size() >= WEARERS.size()
              && written.get("activities").size() >= activities;
        });
    return written;
  }

  /** Stores the state folder of this build, and what it gives after it. */
  void write(Path work) throws Exception {
    Files.createDirectory(release.folder().resolve(PART));
    Path state = work.resolve("state");
    List<String> after = new ArrayList<>();
    try (RunningCommand serve = serve(state)) {
      for (String subject : Stream.concat(WEARERS.stream(), Stream.of(REVOKED)).toList()) {
        String printed = Cli.ok("device", "add", subject, "--state-dir", state).out();
        Files.writeString(tokenFile(subject), printed.split("\\s+")[1] + "\n");
      }
      Cli.ok("device", "revoke", REVOKED, "--state-dir", state);
      Cli.ok(
          "deploy",
          Release.DEPLOYED_MODEL,
          "--subjects",
          "ward-*",
          "--bootstrap-servers",
          brokers(serve));
      for (String subject : WEARERS) {
        List<String> walk = Traffic.walking(subject, SECONDS, END_OF_MINUTE);
        post(serve, walk.subList(0, SECONDS_BEFORE));
        after.addAll(walk.subList(SECONDS_BEFORE, SECONDS));
      }
      Thread.sleep(10_000); // For both jobs to read it all, so that the walks are in their state.
    }
    tar("czf", archive(), "-C", work, "state");
    release.storePacketsAfter(PART, after);
    try (RunningCommand serve = serve(unpackIn(work.resolve("again")))) {
      release.storeResults(PART, walkOn(serve, 1));
    }
  }

  private void post(RunningCommand serve, List<String> packets) throws Exception {
    for (String packet : packets) {
      String subject = Client.JSON.readTree(packet).get("subject").asText();
      var answer = client(serve, token(subject)).post("/v1/packets", packet);
      assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    }
  }

  private Path tokenFile(String subject) {
    return release.folder().resolve(PART).resolve(subject + ".token");
  }

  private Path archive() {
    return release.folder().resolve(PART).resolve("state.tar.gz");
  }

  private static void tar(Object... arguments) throws Exception {
    List<String> command =
        Stream.concat(Stream.of("tar"), Stream.of(arguments).map(String::valueOf)).toList();
    assertThat(new ProcessBuilder(command).start().waitFor()).as("%s", command).isZero();
  }
}
