package io.kinestream.cli.results;

import com.fasterxml.jackson.databind.JsonNode;
import io.kinestream.cli.common.Brokers;
import io.kinestream.cli.common.StopSignal;
import io.kinestream.jobs.summary.SummaryOptions;
import io.kinestream.kafka.KafkaAdmin;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.TopicReader;
import io.kinestream.kafka.subjects.SubjectTopic;
import io.kinestream.kafka.tail.TopicTail;
import io.kinestream.models.InputException;
import io.kinestream.models.subjects.SubjectFacts;
import io.kinestream.models.subjects.SubjectSource;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.wire.results.ResultKind;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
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
  private static final List<String> LATER_FIELDS = List.of("seen_twice_s", "models");

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "TOPIC",
      completionCandidates = TopicWords.class,
      description = "One of ${COMPLETION-CANDIDATES}.")
  private String topicName;

  @Mixin private Brokers.Options brokers;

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
          "Print what the topic holds now, and end. Bouts are made whole, and summaries are the last revisions.")
  private boolean all;

  @Option(names = "--max", paramLabel = "N", description = "End after this many records.")
  private long most = Long.MAX_VALUE;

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

  @Override
  public void run() {
    ResultKind topic = named(topicName, brokers.topicPrefix());
    if (period != null && topic != ResultKind.SUMMARIES) {
      throw new InputException("--period is for the summaries topic.");
    }
    if (bom && format != Printer.Format.CSV) {
      throw new InputException("--bom is for --format csv.");
    }
    if (most < 1) {
      throw new InputException("--max must be at least 1, not " + most + ".");
    }
    List<ShownColumn> columns =
        ShownColumn.of(topic.layout(), format == Printer.Format.CSV, SummaryOptions.zone(zone));
    brokers.use(kafka -> print(kafka, topic, columns));
  }

  private void print(KafkaConnection kafka, ResultKind topic, List<ShownColumn> columns) {
    List<ShownColumn> measures = ShownColumn.measures(topic.layout(), format == Printer.Format.CSV);
    List<String> names = List.of(kafka.topics().of(topic));
    SubjectFacts facts = new SubjectFacts();
    try (SubjectSource.Following following = new SubjectTopic(kafka).follow(facts);
        TopicReader reader =
            all || fromStart
                ? TopicReader.fromStart(kafka, names, true)
                : TopicReader.fromNow(kafka, names, true)) {
      PrintWriter err = spec.commandLine().getErr();
      TopicTail tail =
          new TopicTail(
              reader, new TopicTail.Selection(subjects, period, most, facts), err::println);
      if (topic == ResultKind.SUMMARIES && all) {
        List<JsonNode> summaries = tail.latestSummaries();
        columns.addAll(ShownColumn.activitySeconds(summaries));
        if (summaries.stream()
            .anyMatch(
                summary -> measures.stream().anyMatch(measure -> summary.has(measure.title())))) {
          columns.addAll(measures);
        }
        columns.addAll(
            ShownColumn.fields(
                LATER_FIELDS.stream()
                    .filter(time -> summaries.stream().anyMatch(summary -> summary.has(time)))
                    .toList()));
        printer(columns).print(summaries.stream().limit(most).toList());
        return;
      }
      columns.addAll(
          topic == ResultKind.SUMMARIES ? ShownColumn.fields(List.of("activity_s")) : List.of());
      columns.addAll(measures);
      Printer printer = printer(columns);
      if (topic == ResultKind.BOUTS && all) {
        printer.print(tail.wholeBouts().stream().limit(most).toList());
        return;
      }
      if (all) {
        tail.toEnd(printer::print);
        return;
      }
      err.println(
          "Following "
              + names.get(0)
              + " until Ctrl-C."
              + (fromStart ? "" : " --all prints what it already holds."));
      try (StopSignal stop = new StopSignal()) {
        tail.follow(stop::isRequested, printer::print);
      }
    } catch (KafkaException e) {
      throw KafkaAdmin.explain(kafka, e);
    }
  }

  /** The topic that a user means, with or without its prefix. */
  private static ResultKind named(String name, String prefix) {
    return Arrays.stream(ResultKind.values())
        .filter(kind -> name.equals(kind.word()) || name.equals(prefix + "." + kind.word()))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "The topic must be one of "
                        + Arrays.toString(ResultKind.values())
                        + ", not \""
                        + name
                        + "\". Give another prefix with --topic-prefix."));
  }

  /** The topics' names, for the help. */
  static final class TopicWords implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Arrays.stream(ResultKind.values()).map(ResultKind::word).iterator();
    }
  }

  private Printer printer(List<ShownColumn> columns) {
    PrintWriter out = spec.commandLine().getOut();
    out.print(bom ? "\uFEFF" : "");
    return new Printer(format, columns, out);
  }
}
