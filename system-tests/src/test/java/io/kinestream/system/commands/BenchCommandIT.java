package io.kinestream.system.commands;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.system.testing.Cli;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Runs the benchmarks at a size that shows that they work and check their results. It times
 * nothing.
 */
@Tag("long")
class BenchCommandIT {
  @Test
  void printsOneObjectWithEveryHeadlineFigure() throws IOException {
    Cli bench =
        Cli.ok(
            "bench",
            "--quick",
            "--json",
            "--wearers",
            10,
            "--packets",
            2000,
            "--seconds",
            0,
            "--warm-up-seconds",
            0);

    assertThat(bench.out().lines()).hasSize(1);
    JsonNode figures = new ObjectMapper().readTree(bench.out());
    assertThat(figures.get("workload").asText() + " " + figures.get("format").asText())
        .isEqualTo("leg protobuf");
    for (String name : List.of("ours", "ceiling", "baseline", "p99_ms")) {
      assertThat(figures.path(name).doubleValue()).as(name).isPositive();
    }
    assertThat(figures.at("/throughput/0/ours/cpu_micros_by_role/keyed").doubleValue())
        .isPositive();
  }

  /** Whether a fleet is held depends on the machine. The command fails if it loses a result. */
  @Test
  void capacityTriesBothJobsAndReportsAFleetOnlyIfItsDelaysAllow() throws IOException {
    Cli bench =
        Cli.ok(
            "bench",
            "capacity",
            "--json",
            "--wearers",
            100,
            "--seconds",
            1,
            "--warm-up-seconds",
            0);

    JsonNode figures = new ObjectMapper().readTree(bench.out());
    JsonNode trials = figures.at("/capacity/0/trials");
    assertThat(trials)
        .extracting(trial -> trial.get("job").asText() + " " + trial.get("wearers"))
        .containsExactly("our job 100", "the baseline 2");
    assertThat(figures.get("phones").asInt()).isEqualTo(wearersHeld(trials.get(0)));
    assertThat(figures.get("baseline_phones").asInt()).isEqualTo(wearersHeld(trials.get(1)));
  }

  /** By the documented rule: no activity is missing, and 99% come within 100 ms. */
  private static int wearersHeld(JsonNode trial) {
    boolean held =
        trial.required("missing").asLong() == 0 && trial.required("p99_ms").asDouble() < 100;
    assertThat(trial.required("held").asBoolean()).as("%s", trial).isEqualTo(held);
    return held ? trial.get("wearers").asInt() : 0;
  }

  @Test
  void startTimesAJobBeforeAndAfterItIsReady() throws IOException {
    Cli bench = Cli.ok("bench", "start", "--json", "--wearers", 5, "--seconds", 1);

    JsonNode start = new ObjectMapper().readTree(bench.out()).at("/start/0");
    assertThat(start.get("wearers").asInt()).isEqualTo(5);
    assertThat(start.get("ready_seconds").doubleValue()).isPositive();
    assertThat(start.get("after_ready_ms").doubleValue()).isPositive();
  }

  @Test
  void overheadHoldsAFleetWithAndWithoutTheOperatorOfAlerts() throws IOException {
    Cli bench =
        Cli.ok(
            "bench", "overhead", "--json", "--wearers", 20, "--seconds", 1, "--warm-up-seconds", 0);

    JsonNode figures = new ObjectMapper().readTree(bench.out()).at("/overhead/0");
    assertThat(figures.required("turns").asInt()).isEqualTo(2);
    assertThat(figures.at("/with/micros_by_role/alerts").doubleValue()).isPositive();
    assertThat(figures.at("/without/micros_by_role/keyed").doubleValue()).isPositive();
  }

  @Test
  void everyAlertArrivesAlthoughTheJobAndTheReceiverAreKilled() throws IOException {
    Cli bench =
        Cli.ok(
            "bench", "alerts", "--json", "--wearers", 20, "--seconds", 12, "--warm-up-seconds", 0);

    JsonNode figures = new ObjectMapper().readTree(bench.out()).at("/alerts/0");
    assertThat(figures.required("falls_amid_kills").asInt()).isPositive();
    assertThat(figures.required("records").asInt()).isGreaterThan(20);
    assertThat(List.of("missing", "falls_with_two_ids", "unexpected"))
        .allSatisfy(name -> assertThat(figures.required(name).asInt()).as(name).isZero());
  }

  @Test
  void modelsTimesTheRuntimeBesideAnImportedNetworkOnly() throws IOException {
    JsonNode costs =
        new ObjectMapper()
            .readTree(
                Cli.ok("bench", "models", "--json", "--seconds", 1, "--warm-up-seconds", 0).out())
            .get("models");

    assertThat(costs)
        .allMatch(cost -> cost.required("micros_per_result").doubleValue() > 0)
        .filteredOn(cost -> cost.required("runtime_micros_per_result").doubleValue() > 0)
        .singleElement()
        .satisfies(cost -> assertThat(cost.get("model").asText()).startsWith("example-"));
  }

  @Test
  void refusesAnEmptyFleet() {
    assertThat(Cli.refusal("bench", "--wearers", 0)).contains("--wearers");
  }
}
