package io.kinestream.system.commands;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.models.Model;
import io.kinestream.models.epochs.StudyMeasure;
import io.kinestream.system.testing.Cli;
import io.kinestream.system.testing.JsonLines;
import io.kinestream.system.testing.SharedBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The report of a small simulated study, held to the summary job. */
class ReportSummariesIT {
  @Test
  void hasTheSummaryJobsNumbers(@TempDir Path folder) throws IOException {
    SimulatedStudy study = SimulatedStudy.in(folder);
    KafkaConnection kafka = SharedBroker.topics("study");
    kafka.createTopics(1);
    try (var producer =
        new KafkaProducer<>(
            kafka.clientProperties(Map.of()), new StringSerializer(), new StringSerializer())) {
      Files.readAllLines(study.results().resolve("activities.jsonl"))
          .forEach(line -> producer.send(new ProducerRecord<>("study.activities", "ann", line)));
    }
    String brokers = "--bootstrap-servers=" + kafka.bootstrapServers();
    Cli.ok("summarize", "--once", "--zone", "Europe/Berlin", brokers, "--topic-prefix=study");
    List<JsonNode> summaries =
        JsonLines.parse(
            Cli.ok("tail", "summaries", "--all", "--format=json", brokers, "--topic-prefix=study")
                .out());

    for (String period : List.of("minute", "hour", "day")) {
      List<JsonNode> job =
          summaries.stream()
              .filter(summary -> summary.path("period").asText().equals(period))
              .toList();
      List<Map<String, String>> table = study.rows(period + "s", "ann");
      assertThat(table).isNotEmpty().hasSameSizeAs(job);
      for (int i = 0; i < job.size(); i++) {
        JsonNode summary = job.get(i);
        Map<String, String> row = table.get(i);
        for (String field :
            List.of(
                "start_us",
                "end_us",
                "not_worn_s",
                "no_data_s",
                "overlap_s",
                "steps",
                "cadence_spm",
                "enmo_mg",
                "transitions")) {
          assertThat(row.get(field).isEmpty() ? -1 : Double.parseDouble(row.get(field)))
              .as(period + " " + i + " " + field)
              .isEqualTo(summary.path(field).asDouble(-1));
        }
        assertThat(row).containsEntry("cut_points", summary.path("cut_points").asText());
        for (StudyMeasure measure : StudyMeasure.ALL) {
          String cell = row.getOrDefault(measure.field(), "");
          assertThat(cell.isEmpty() ? -1 : Double.parseDouble(cell))
              .as(period + " " + i + " " + measure)
              .isEqualTo(summary.path(measure.field()).asDouble(-1));
        }
        for (String label : Model.readyMade("everyday").labels()) {
          assertThat(Double.parseDouble(row.get(label + "_s")))
              .isEqualTo(summary.path("worn_activity_s").path(label).asDouble(0));
        }
      }
    }
  }
}
