package io.kinestream.cli.rigs;

import static io.kinestream.rigs.suite.BenchListener.word;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.kinestream.cli.common.TerminalProgress;
import io.kinestream.rigs.benchmarks.Throughput;
import io.kinestream.rigs.benchmarks.ThroughputBenchmark;
import io.kinestream.rigs.benchmarks.Workload;
import io.kinestream.rigs.history.StoreBenchmark;
import io.kinestream.rigs.live.CapacityBenchmark;
import io.kinestream.rigs.live.DelayBenchmark;
import io.kinestream.rigs.live.OverheadBenchmark;
import io.kinestream.rigs.live.StartBenchmark;
import io.kinestream.rigs.phones.AlertBenchmark;
import io.kinestream.rigs.phones.GatewayBenchmark;
import io.kinestream.rigs.suite.BenchListener;
import io.kinestream.rigs.suite.MemoryBenchmark;
import io.kinestream.rigs.suite.ModelCostBenchmark;
import io.kinestream.wire.packets.PacketFormat;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Prints each figure as it is measured, and gathers them all into one JSON object. */
final class BenchReport implements BenchListener {
  private static final ObjectMapper JSON =
      new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);

  private final PrintWriter lines;
  private final PrintWriter err;
  private final TerminalProgress progress;

  /** The first throughput, delay and capacity measured, which come first in the object. */
  private final ObjectNode headline = JSON.createObjectNode();

  private final ObjectNode parts = JSON.createObjectNode();
  private final ArrayNode trials = JSON.createArrayNode();

  BenchReport(PrintWriter lines, PrintWriter err, TerminalProgress progress) {
    this.lines = lines;
    this.err = err;
    this.progress = progress;
  }

  @Override
  public void starting(String step) {
    err.println(step + "...");
  }

  @Override
  public void throughput(
      Workload workload,
      PacketFormat format,
      int wearers,
      ThroughputBenchmark.Comparison rates,
      Throughput baseline) {
    double ours = rates.ours().samplesPerSecond();
    print(
        "%s, %s, %,d wearers: %.1f times the baseline, %.0f%% of the ceiling",
        workload,
        word(format),
        wearers,
        ours / baseline.samplesPerSecond(),
        100 * ours / rates.ceiling().samplesPerSecond());
    if (!headline.has("ours")) {
      headline.put("workload", word(workload)).put("format", word(format));
    }
    ObjectNode entry =
        entry("throughput", workload).put("format", word(format)).put("wearers", wearers);
    for (var rate :
        List.of(
            Map.entry("ours", rates.ours()),
            Map.entry("ceiling", rates.ceiling()),
            Map.entry("baseline", baseline))) {
      print(
          "  %-8s %,12.0f samples/s %7.1f us of CPU a packet (%s)",
          rate.getKey(),
          rate.getValue().samplesPerSecond(),
          rate.getValue().cpuMicrosPerPacket(),
          shares(rate.getValue().cpuMicrosByRole(), "%.1f"));
      entry.set(rate.getKey(), JSON.valueToTree(rate.getValue()));
      headline.putIfAbsent(
          rate.getKey(),
          JSON.getNodeFactory().numberNode(Math.round(rate.getValue().samplesPerSecond())));
    }
  }

  @Override
  public void delay(
      Workload workload,
      PacketFormat format,
      int wearers,
      Duration measured,
      DelayBenchmark.Outcome outcome) {
    print(
        "%s, %s, %,d wearers in real time for %d s: %.2f cores (%s)",
        workload,
        word(format),
        wearers,
        measured.toSeconds(),
        outcome.coresUsed(),
        shares(outcome.coresByRole(), "%.2f"));
    printDelays("read_uncommitted", outcome.uncommitted());
    printDelays("read_committed", outcome.committed());
    entry("delay", workload)
        .put("format", word(format))
        .put("wearers", wearers)
        .put("seconds", measured.toSeconds())
        .setAll(JSON.<ObjectNode>valueToTree(outcome));
    if (!headline.has("p99_ms")) {
      headline
          .put("p99_ms", outcome.uncommitted().p99Ms())
          .put("p99_committed_ms", outcome.committed().p99Ms());
    }
  }

  @Override
  public void trial(String job, CapacityBenchmark.Trial trial) {
    print(
        "  %,7d wearers: %s, median %.0f ms, 99%% %.0f ms%s; %.2f cores (%s)",
        trial.wearers(),
        trial.isHeld() ? "held" : "not held",
        trial.p50Ms(),
        trial.p99Ms(),
        trial.missing() == 0 ? "" : ", " + trial.missing() + " activities still to come",
        trial.coresByRole().values().stream().mapToDouble(cores -> cores).sum(),
        shares(trial.coresByRole(), "%.2f"));
    trials.addObject().put("job", job).setAll(JSON.<ObjectNode>valueToTree(trial));
  }

  @Override
  public void capacity(
      Workload workload, PacketFormat format, Duration measured, int wearers, int baselineWearers) {
    print(
        "%s, %s: %,d wearers held for %d s with 99%% of activities within %d ms; the baseline holds %,d",
        workload,
        word(format),
        wearers,
        measured.toSeconds(),
        CapacityBenchmark.LIMIT.toMillis(),
        baselineWearers);
    entry("capacity", workload)
        .put("format", word(format))
        .put("seconds", measured.toSeconds())
        .put("phones", wearers)
        .put("baseline_phones", baselineWearers)
        .set("trials", trials.deepCopy());
    trials.removeAll();
    if (!headline.has("phones")) {
      headline.put("phones", wearers).put("baseline_phones", baselineWearers);
    }
  }

  @Override
  public void start(
      Workload workload,
      PacketFormat format,
      int wearers,
      Duration measured,
      StartBenchmark.Outcome outcome) {
    print(
        "%s, %s, %,d wearers: Ready after %.0f s; at most %.0f ms behind before then, and %.0f ms in the %d s after",
        workload,
        word(format),
        wearers,
        outcome.readySeconds(),
        outcome.beforeReadyMs(),
        outcome.afterReadyMs(),
        measured.toSeconds());
    entry("start", workload)
        .put("format", word(format))
        .put("wearers", wearers)
        .put("seconds", measured.toSeconds())
        .setAll(JSON.<ObjectNode>valueToTree(outcome));
  }

  @Override
  public void gateway(int phones, Duration measured, GatewayBenchmark.Outcome outcome) {
    print(
        "%,d phones sending once a second for %d s. A new stream's first result on the idle job: %.0f ms",
        phones, measured.toSeconds(), outcome.firstResultMs());
    printLeg("through the gateway", outcome.gateway());
    printLeg("straight to Kafka", outcome.straightToKafka());
    entry("gateway", Workload.PHONE)
        .put("wearers", phones)
        .put("seconds", measured.toSeconds())
        .setAll(JSON.<ObjectNode>valueToTree(outcome));
  }

  @Override
  public void alerts(int phones, Duration measured, AlertBenchmark.Outcome outcome) {
    print(
        "%,d phones, from the request that completes a fall's evidence to the webhook: p50 %.0f ms, p99 %.0f ms, most %.0f ms, of %,d simulated falls in %d s",
        phones,
        outcome.p50Ms(),
        outcome.p99Ms(),
        outcome.maxMs(),
        outcome.timed(),
        measured.toSeconds());
    print(
        "  with the job and the receiver killed: %,d more falls, of which the slowest took %.1f s",
        outcome.fallsAmidKills(), outcome.slowestAmidKillsMs() / 1e3);
    print(
        "  of %,d alert records, %,d never arrived; %,d falls had two ids; %,d were unexpected; %,d came again",
        outcome.records(),
        outcome.missing(),
        outcome.fallsWithTwoIds(),
        outcome.unexpected(),
        outcome.repeats());
    entry("alerts", Workload.EVERYDAY)
        .put("wearers", phones)
        .put("seconds", measured.toSeconds())
        .setAll(JSON.<ObjectNode>valueToTree(outcome));
  }

  @Override
  public void overhead(Workload workload, int wearers, OverheadBenchmark.Outcome outcome) {
    print(
        "%s, %,d wearers in real time: alerts add %.1f%% to the CPU of a wearer (standard error %.1f, of %d turns each)",
        workload, wearers, 100 * outcome.added(), 100 * outcome.standardError(), outcome.turns());
    printSide("without", outcome.without());
    printSide("with", outcome.with());
    entry("overhead", workload)
        .put("wearers", wearers)
        .setAll(JSON.<ObjectNode>valueToTree(outcome));
  }

  private void printSide(String name, OverheadBenchmark.Side side) {
    print("  %-7s %.1f us a second (%s)", name, side.micros(), shares(side.microsByRole(), "%.1f"));
  }

  @Override
  public void store(StoreBenchmark.Outcome outcome) {
    print("a month of %,d wearers, in %,d rows:", outcome.wearers(), outcome.rows());
    printTimes("a month of hours", outcome.hours());
    printTimes("a month of days", outcome.days());
    printTimes("a minute is stored after", outcome.minutes());
    parts.withArrayProperty("store").add(JSON.<ObjectNode>valueToTree(outcome));
  }

  private void printTimes(String name, StoreBenchmark.Times times) {
    print(
        "  %s: p50 %.1f ms, p99 %.1f ms, of %,d",
        name, times.p50Ms(), times.p99Ms(), times.count());
  }

  private void printLeg(String name, GatewayBenchmark.Leg leg) {
    print(
        "  %s: p50 %.1f ms, p99 %.1f ms, most %.1f ms, of %,d activities; %.2f cores",
        name, leg.p50Ms(), leg.p99Ms(), leg.maxMs(), leg.activities(), leg.coresUsed());
  }

  @Override
  public void scaling(Workload workload, String backend, int streams, Throughput rate) {
    long bytes = rate.checkpointBytes() / streams;
    print(
        "%s, %s, %,d streams: %,.0f samples/s, %,d bytes of checkpoint a stream, %.1f us of CPU a packet (%s)",
        workload,
        backend,
        streams,
        rate.samplesPerSecond(),
        bytes,
        rate.cpuMicrosPerPacket(),
        shares(rate.cpuMicrosByRole(), "%.1f"));
    entry("scaling", workload)
        .put("backend", backend)
        .put("streams", streams)
        .put("checkpoint_bytes_per_stream", bytes)
        .setAll(JSON.<ObjectNode>valueToTree(rate));
  }

  @Override
  public void memory(Workload workload, MemoryBenchmark.Peak peak) {
    print(
        "%s, %s of a %.1f MB recording: at most %.1f MB of live heap",
        workload, peak.command(), peak.fileBytes() / 1e6, peak.liveHeapBytes() / 1e6);
    entry("memory", workload).setAll(JSON.<ObjectNode>valueToTree(peak));
  }

  @Override
  public void model(ModelCostBenchmark.Cost cost) {
    print(
        "%-20s %5.1f us of CPU a result, %5.1f us for a second of one wearer",
        cost.model(), cost.microsPerResult(), cost.microsPerWearerSecond());
    Double alone = cost.runtimeMicrosPerResult();
    if (alone != null) {
      print(
          "  ONNX Runtime alone %5.1f us, to which the pipeline adds %.0f%%",
          alone, 100 * (cost.microsPerResult() / alone - 1));
    }
    entry("models", Workload.PHONE).setAll(JSON.<ObjectNode>valueToTree(cost));
  }

  @Override
  public void kernels(Workload workload, Map<String, Double> micros) {
    micros.forEach((kernel, time) -> print("%s, %-30s %8.2f us", workload, kernel, time));
    entry("kernels", workload).set("micros", JSON.valueToTree(micros));
  }

  String toJson() {
    ObjectNode all =
        headline
            .deepCopy()
            .put("data", "simulated")
            .put("cores", Runtime.getRuntime().availableProcessors())
            .put("max_heap_bytes", Runtime.getRuntime().maxMemory())
            .put("java", Runtime.version().toString());
    return all.setAll(parts).toString();
  }

  private ObjectNode entry(String part, Workload workload) {
    return parts.withArrayProperty(part).addObject().put("workload", word(workload));
  }

  private void printDelays(String consumer, DelayBenchmark.Delays delays) {
    print(
        "  %-16s median %.1f ms, 99%% %.1f ms, 99.9%% %.1f ms, most %.1f ms (in the warm-up %.0f ms)",
        consumer,
        delays.p50Ms(),
        delays.p99Ms(),
        delays.p999Ms(),
        delays.maxMs(),
        delays.warmUpMaxMs());
  }

  private static String shares(Map<String, Double> byRole, String number) {
    return byRole.entrySet().stream()
        .map(role -> role.getKey() + " " + String.format(Locale.ROOT, number, role.getValue()))
        .collect(Collectors.joining(", "));
  }

  @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not a dependency.
  private void print(String format, Object... values) {
    progress.close();
    lines.println(String.format(Locale.ROOT, format, values));
    lines.flush();
  }
}
