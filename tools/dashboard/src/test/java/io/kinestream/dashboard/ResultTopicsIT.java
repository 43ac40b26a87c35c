package io.kinestream.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import io.kinestream.jobs.summary.SummaryJob;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.PacketProducer;
import io.kinestream.kafka.RecordSender;
import io.kinestream.kafka.TopicReader;
import io.kinestream.kafka.subjects.SubjectRecords;
import io.kinestream.local.EmbeddedBroker;
import io.kinestream.local.LocalJob;
import io.kinestream.local.LocalRun;
import io.kinestream.local.RunSettings;
import io.kinestream.models.Activity;
import io.kinestream.models.Packet;
import io.kinestream.models.Reason;
import io.kinestream.models.StreamId;
import io.kinestream.models.measures.Totals;
import io.kinestream.models.steps.StepMeter;
import io.kinestream.models.subjects.Erasure;
import io.kinestream.models.summary.Bout;
import io.kinestream.models.summary.Bouts;
import io.kinestream.models.summary.SummaryRules;
import io.kinestream.models.summary.WholeBouts;
import io.kinestream.wire.packets.PacketFormat;
import io.kinestream.wire.packets.Rejection;
import io.kinestream.wire.results.ResultJson;
import io.kinestream.wire.results.SummaryJson;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.api.EnvironmentSettings;
import org.apache.flink.table.api.TableEnvironment;
import org.apache.flink.types.Row;
import org.apache.flink.types.RowKind;
import org.apache.flink.util.CloseableIterator;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs both jobs on a real broker, and holds the data dictionary and the dashboard to what they
 * write.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Timeout(300)
class ResultTopicsIT {
  private static final Path DOCS = Path.of(System.getProperty("kinestream.root"), "docs");
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final List<String> TOPICS =
      List.of("activities", "transitions", "intents", "bouts", "summaries", "rejected");
  private static final long START =
      Instant.parse("2026-06-01T11:59:30Z").getEpochSecond() * 1_000_000;

  private final Map<String, List<JsonNode>> written = new HashMap<>();
  private final List<Bout> inProcess = new ArrayList<>();
  private EmbeddedBroker broker;

  @BeforeAll
  void runBothJobs(@TempDir Path folder) {
    broker = EmbeddedBroker.start();
    KafkaConnection kafka = broker.connection();
    kafka.createTopics(1);
    Packet faulty = Walker.packet("bo", START, 30);
    faulty.values()[900] = Float.NaN;
    try (LocalRun run =
            LocalRun.start(RunSettings.of(Walker.train(folder.resolve("model"))).withKafka(kafka));
        PacketProducer producer = new PacketProducer(kafka, PacketFormat.JSON)) {
      producer.send(Walker.packet("ann", START, 70));
      producer.send(faulty);
      producer.send("bo", new byte[] {(byte) 0xff, 0});
      producer.send("bo", null);
      producer.flush();
      run.finish();
      sendMeasured(kafka);
      Bouts bouts = new Bouts(inProcess::add);
      run.readResults(bouts);
      bouts.finish();
      LocalJob job =
          run.cluster()
              .submit(
                  SummaryJob.NAME,
                  new Configuration(),
                  env -> SummaryJob.onKafka(env, SummaryRules.DEFAULT, kafka, true));
      while (!job.hasEnded() && !Thread.interrupted()) {
        LockSupport.parkNanos(50_000_000);
      }
    }
    try (TopicReader reader =
        TopicReader.fromStart(
            kafka, TOPICS.stream().map(name -> "kinestream." + name).toList(), true)) {
      reader.readToEnd(
          record ->
              written
                  .computeIfAbsent(
                      record.topic().replace("kinestream.", ""), name -> new ArrayList<>())
                  .add(parse(record.value())));
    }
  }

  /**
   * The walker has no accelerometer of three axes, so results with measures of movement are added.
   */
  private static void sendMeasured(KafkaConnection kafka) {
    try (var producer =
        new KafkaProducer<>(
            kafka.clientProperties(Map.of()), new StringSerializer(), new ByteArraySerializer())) {
      for (int second = 0; second < 3; second++) {
        Activity activity =
            new Activity(
                new StreamId("bo", "b"),
                "m",
                START + second * 1_000_000L,
                "walk",
                0.5,
                null,
                List.of(),
                Map.of(
                    "steps",
                    2.0,
                    "cadence_spm",
                    118.5,
                    "enmo_mg",
                    90.5,
                    "motionless",
                    second == 2 ? 1.0 : 0.0));
        producer.send(
            new ProducerRecord<>(kafka.topics().activities(), "bo", ResultJson.write(activity)));
      }
    }
  }

  @AfterAll
  void stop() {
    broker.close();
  }

  private static JsonNode parse(byte[] json) {
    try {
      return JSON.readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static List<String> topics() {
    return TOPICS;
  }

  @ParameterizedTest
  @MethodSource("topics")
  void recordsFitTheirSchemaAndEveryFieldIsDescribed(String topic) throws IOException {
    JsonNode definition = JSON.readTree(DOCS.resolve("schemas/" + topic + ".schema.json").toFile());
    JsonSchema schema =
        JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012).getSchema(definition);
    Set<String> fields = new TreeSet<>();
    assertThat(written.get(topic))
        .isNotEmpty()
        .allSatisfy(
            record -> {
              assertThat(schema.validate(record)).isEmpty();
              record.fieldNames().forEachRemaining(fields::add);
            });
    assertThat(definition.path("properties").propertyStream().map(Map.Entry::getKey))
        .containsAll(fields);
    // The seconds of walks are described with their counts.
    assertThat(
            Files.readString(DOCS.resolve("results.md"))
                + Files.readString(DOCS.resolve("report.md")))
        .contains(
            fields.stream()
                .map(field -> "`" + field.replaceFirst("^(walks_.*)_s$", "$1") + "`")
                .toList());
    assertThat(schema.validate(written.get(topic).get(0).<ObjectNode>deepCopy().put("subject", 7)))
        .isNotEmpty();
  }

  @Test
  void theJobsBoutsAreThoseFoundInProcess() {
    assertThat(written.get("bouts"))
        .containsExactlyInAnyOrderElementsOf(
            inProcess.stream().map(bout -> parse(SummaryJson.write(bout))).toList());
  }

  @Test
  void theSqlTablesGiveEveryRecordWholeAndTheExampleRuns() throws Exception {
    TableEnvironment sql = TableEnvironment.create(EnvironmentSettings.inStreamingMode());
    sql.getConfig()
        .set("parallelism.default", "1")
        .set("rest.bind-address", "127.0.0.1")
        .set("jobmanager.bind-host", "127.0.0.1");
    String script =
        Files.readString(DOCS.resolve("schemas/tables.sql"))
            .replace(
                "'127.0.0.1:9092',",
                "'" + broker.bootstrapServers() + "', 'scan.bounded.mode' = 'latest-offset',");
    Arrays.stream(script.split(";\n")).forEach(sql::executeSql);

    // One query for all the tables, because each query starts a cluster.
    List<String> selects = new ArrayList<>();
    for (String topic : TOPICS) {
      String members =
          sql.from(topic).getResolvedSchema().getColumns().stream()
              .filter(column -> column.isPhysical())
              .map(column -> "'" + column.getName() + "' VALUE `" + column.getName() + "`")
              .collect(Collectors.joining(", "));
      selects.add(
          "SELECT '" + topic + "', JSON_OBJECT(" + members + " ABSENT ON NULL) FROM " + topic);
    }
    List<Row> rows = rows(sql, String.join(" UNION ALL ", selects));
    for (String topic : TOPICS) {
      List<JsonNode> read =
          rows.stream()
              .filter(row -> row.getField(0).toString().equals(topic))
              .map(row -> parse(row.getField(1).toString().getBytes(UTF_8)))
              .toList();
      List<JsonNode> expected =
          written.get(topic).stream()
              .<JsonNode>map(record -> record.<ObjectNode>deepCopy().removeNulls())
              .toList();
      assertThat(read).as(topic).isEqualTo(expected);
    }

    assertWholeBouts(sql);

    String example =
        Files.readString(DOCS.resolve("results.md")).split("```sql\n")[1].split("```")[0];
    Map<Object, Object> minutes = new HashMap<>();
    rows(sql, example.replace("'walking'", "'walk'"))
        .forEach(row -> minutes.put(row.getField("subject"), row.getField("minutes")));
    double walked =
        inProcess.stream()
            .filter(bout -> bout.stream().subject().equals("ann") && bout.activity().equals("walk"))
            .mapToDouble(bout -> bout.durationMicros() / 60e6)
            .sum();
    assertThat(minutes).containsOnlyKeys("ann", "bo");
    assertThat((double) minutes.get("ann")).isPositive().isCloseTo(walked, within(1e-9));
  }

  /** A walk in three parts of which one is written twice, a rest, and another walk. */
  private void assertWholeBouts(TableEnvironment sql) throws Exception {
    List<Bout> parts = new ArrayList<>();
    for (int[] span : new int[][] {{20, 30}, {0, 10}, {10, 19}, {20, 30}, {30, 31}, {31, 40}}) {
      parts.add(
          new Bout(
              new StreamId("cy", "a"),
              "m",
              span[0] == 30 ? "sit" : "walk",
              START + span[0] * 1_000_000L,
              START + span[1] * 1_000_000L,
              0.5,
              span[1] == 30 ? "sit" : null,
              Totals.NONE.with(StepMeter.STEP_COUNT, span[1] - span[0], 0),
              false));
    }
    try (var producer =
        new KafkaProducer<>(
            broker.connection().clientProperties(Map.of()),
            new StringSerializer(),
            new ByteArraySerializer())) {
      parts.forEach(
          part ->
              producer.send(
                  new ProducerRecord<>("kinestream.bouts", "cy", SummaryJson.write(part))));
    }
    List<String> whole = new ArrayList<>();
    for (Row row :
        rows(
            sql,
            "SELECT activity, CAST(duration_s AS INT), steps FROM whole_bouts WHERE subject = 'cy'")) {
      String bout = row.getField(0) + " " + row.getField(1) + " " + row.getField(2);
      if (row.getKind() == RowKind.INSERT || row.getKind() == RowKind.UPDATE_AFTER) {
        whole.add(bout);
      } else {
        whole.remove(bout);
      }
    }

    assertThat(whole).containsExactlyInAnyOrder("walk 30 29", "sit 1 1", "walk 9 9");
    assertThat(WholeBouts.of(parts))
        .map(
            bout ->
                "%s %d %.0f"
                    .formatted(
                        bout.activity(),
                        bout.durationMicros() / 1_000_000,
                        bout.totals().value(StepMeter.STEP_COUNT).orElseThrow()))
        .containsExactlyInAnyOrderElementsOf(whole);
  }

  private static List<Row> rows(TableEnvironment sql, String query) throws Exception {
    List<Row> rows = new ArrayList<>();
    try (CloseableIterator<Row> found = sql.executeSql(query).collect()) {
      found.forEachRemaining(rows::add);
    }
    return rows;
  }

  @Test
  void anErasureReachesTheDashboardAndOutlastsItsRestart() throws Exception {
    KafkaConnection kafka = broker.connection().withPrefix("erasing");
    kafka.createTopics(1);
    Rejection rejection =
        new Rejection(Reason.of("malformed"), "Broken.", "erin", Rejection.NOWHERE, null, 0);
    RecordSender.send(
        kafka,
        List.of(
            new ProducerRecord<>(
                kafka.topics().activities(), ResultJson.write(Site.activity("erin", 0, "walk"))),
            new ProducerRecord<>(kafka.topics().rejected(), rejection.toJson())));
    for (int start = 1; start <= 2; start++) {
      RecordSender.send(
          kafka,
          List.of(
              new ProducerRecord<>(
                  kafka.topics().activities(),
                  ResultJson.write(Site.activity("bo" + start, 0, "walk")))));
      try (Dashboard dashboard =
          Dashboard.start(kafka, "Simulated", Dashboard.DEFAULT_HOST, 0, Duration.ofHours(1))) {
        URI fleet = dashboard.uri().resolve("fleet");
        if (start == 1) {
          Site.await(
              fleet,
              view -> view.findValuesAsText("subject").equals(List.of("erin", "bo1", "erin")));
          RecordSender.send(
              kafka,
              List.of(
                  SubjectRecords.of(
                      kafka.topics(), new Erasure(Erasure.digestOf("erin"), 1, Erasure.FOR_GOOD))));
          Site.await(fleet, view -> !view.toString().contains("erin"));
        } else {
          assertThat(Site.await(fleet, view -> view.toString().contains("bo2")).toString())
              .doesNotContain("erin");
        }
      }
    }
  }

  @Test
  void theDashboardShowsTheTopicsInABrowser() throws Exception {
    try (Browser browser = new Browser();
        Dashboard dashboard =
            Dashboard.start(
                broker.connection(), "Simulated", Dashboard.DEFAULT_HOST, 0, Duration.ofHours(1))) {
      browser.driver.get(dashboard.uri().toString());
      browser.expect(".subject", "ann", "bo");
      // The session b lies within its subject's other one, and so adds nothing.
      long seconds =
          Math.round(
              inProcess.stream()
                      .filter(bout -> !bout.stream().session().equals("b"))
                      .mapToLong(Bout::durationMicros)
                      .sum()
                  / 1e6);
      browser.expect("#total, #rejected", "1 min " + (seconds - 60) + " s", "2");
      assertThat(browser.texts("#rejections .line:not(.source) .clip"))
          .containsExactlyInAnyOrder("malformed", "tombstone");
      assertThat(browser.complaints()).isEmpty();
      browser.click(".who");
      browser.expect("#name, #day-title", "ann", "Mon, Jun 1, 2026");
      browser.screenshot("topics");
    }
  }
}
