package io.kinestream.cli.results;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.kinestream.cli.common.StopSignal;
import io.kinestream.jobs.cluster.KafkaOptions;
import io.kinestream.jobs.summary.SummaryOptions;
import io.kinestream.kafka.KafkaAdmin;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.TopicReader;
import io.kinestream.models.InputException;
import io.kinestream.models.summary.PeriodUnit;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Prints a topic's committed records. */
@Command(
    name = "tail",
    description = "Print a topic's new records until Ctrl-C, or all of them with --all.",
    footer = {
      "",
      "Examples:",
      "  kinestream tail transitions --bootstrap-servers 127.0.0.1:9092",
      "  kinestream tail summaries --bootstrap-servers 127.0.0.1:9092 \\",
      "      --all --period hour --format csv > hours.csv"
    })
public final class TailCommand implements Runnable {
  private static final int BATCH = 2000;

  /** Numbers keep their digits, so that 0.950000 and 1.5 are printed as they were written. */
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(
              DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS,
              DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "TOPIC",
      description = "activities, transitions, intents, bouts, summaries or rejected.")
  private String topicName;

  @Mixin private KafkaOptions kafkaOptions;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "One of ${COMPLETION-CANDIDATES} (default: ${DEFAULT-VALUE}).")
  private Printer.Format format = Printer.Format.TABLE;

  @Option(
      names = "--from-start",
      description = "Start at the oldest record, and go on with new ones.")
  private boolean fromStart;

  @Option(
      names = "--all",
      description =
          "Print what the topic holds now, and end. Of summaries, only the last revisions.")
  private boolean all;

  @Option(names = "--max", paramLabel = "N", description = "End after this many records.")
  private long left = Long.MAX_VALUE;

  @Option(
      names = "--subject",
      paramLabel = "NAME",
      description = "Only this subject; may be repeated.")
  private List<String> subjects = new ArrayList<>();

  @Option(
      names = "--period",
      paramLabel = "PERIOD",
      description = "Only the summaries of each minute, hour or day.")
  private @Nullable PeriodUnit period;

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "The time zone of the time and start columns (default: ${DEFAULT-VALUE}).")
  private String zone = "UTC";

  @Option(
      names = "--bom",
      description = "Begin CSV with a byte order mark, without which Excel misreads accents.")
  private boolean bom;

  private final List<JsonNode> batch = new ArrayList<>();

  @Override
  public void run() {
    ShownTopic topic = ShownTopic.named(topicName, kafkaOptions.topicPrefix());
    if (period != null && topic != ShownTopic.SUMMARIES) {
      throw new InputException("--period is for the summaries topic.");
    }
    if (bom && format != Printer.Format.CSV) {
      throw new InputException("--bom is for --format csv.");
    }
    if (left < 1) {
      throw new InputException("--max must be at least 1, not " + left + ".");
    }
    List<Column> columns = topic.columns(format == Printer.Format.CSV, SummaryOptions.zone(zone));
    KafkaConnection kafka = kafkaOptions.connection();
    List<String> names = List.of(kafka.topics().prefix() + "." + topic);
    try (TopicReader reader =
        all || fromStart
            ? TopicReader.fromStart(kafka, names, true)
            : TopicReader.fromNow(kafka, names, true)) {
      if (topic == ShownTopic.SUMMARIES && all) {
        LatestSummaries latest = new LatestSummaries();
        reader.readToEnd(record -> select(record, latest::add));
        columns.addAll(latest.activityColumns());
        batch.addAll(latest.summaries());
        print(printer(columns));
      } else {
        columns.addAll(topic == ShownTopic.SUMMARIES ? Column.fields("activity_s") : List.of());
        if (all) {
          printAll(reader, printer(columns));
        } else {
          follow(reader, printer(columns), names.get(0));
        }
      }
    } catch (KafkaException e) {
      throw KafkaAdmin.explain(kafka, e);
    }
  }

  private Printer printer(List<Column> columns) {
    PrintWriter out = spec.commandLine().getOut();
    out.print(bom ? "\uFEFF" : "");
    return new Printer(format, columns, out);
  }

  private void printAll(TopicReader reader, Printer printer) {
    try {
      reader.readToEnd(
          record -> {
            select(record, batch::add);
            if (batch.size() >= Math.min(BATCH, left) && !print(printer)) {
              throw new CancellationException();
            }
          });
    } catch (CancellationException enough) {
      return;
    }
    print(printer);
  }

  private void follow(TopicReader reader, Printer printer, String name) {
    spec.commandLine()
        .getErr()
        .println(
            "Following "
                + name
                + " until Ctrl-C."
                + (fromStart ? "" : " --all prints what it already holds."));
    try (StopSignal stop = new StopSignal()) {
      while (print(printer) && !stop.isRequested()) {
        reader.poll(record -> select(record, batch::add));
      }
    }
  }

  /** Prints the batch, and returns whether more is wanted. */
  private boolean print(Printer printer) {
    int count = (int) Math.min(left, batch.size());
    boolean read = printer.print(batch.subList(0, count));
    batch.clear();
    left -= count;
    return read && left > 0;
  }

  private void select(ConsumerRecord<byte[], byte[]> record, Consumer<JsonNode> selected) {
    JsonNode json = parse(record.value());
    if (!json.isObject()) {
      spec.commandLine()
          .getErr()
          .println(
              "Skipped partition "
                  + record.partition()
                  + ", offset "
                  + record.offset()
                  + ": it is not a JSON object.");
    } else if ((subjects.isEmpty() || subjects.contains(json.path("subject").asText()))
        && (period == null || period.word().equals(json.path("period").asText()))) {
      selected.accept(json);
    }
  }

  private static JsonNode parse(byte @Nullable [] value) {
    try {
      return value == null ? JSON.missingNode() : JSON.readTree(value);
    } catch (IOException | NumberFormatException e) {
      return JSON.missingNode();
    }
  }
}
