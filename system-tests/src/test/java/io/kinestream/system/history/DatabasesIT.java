package io.kinestream.system.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import io.kinestream.models.Activity;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import io.kinestream.models.epochs.StudyValues;
import io.kinestream.models.ledger.Replacement;
import io.kinestream.models.measures.Totals;
import io.kinestream.models.steps.StepMeter;
import io.kinestream.models.subjects.Erasure;
import io.kinestream.models.summary.Bout;
import io.kinestream.models.summary.PeriodTotals;
import io.kinestream.models.summary.PeriodUnit;
import io.kinestream.models.summary.Summary;
import io.kinestream.models.summary.WholeBouts;
import io.kinestream.store.Cells;
import io.kinestream.store.ResultPage;
import io.kinestream.store.StoredSubject;
import io.kinestream.store.TimeRange;
import io.kinestream.store.WearerDay;
import io.kinestream.system.testing.Cli;
import io.kinestream.wire.results.RerunJson;
import io.kinestream.wire.results.ResultJson;
import io.kinestream.wire.results.SummaryJson;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The store's writer and its questions, on SQLite and on PostgreSQL. */
class DatabasesIT extends EitherDatabase {
  private static byte[] minute(String subject, int minute, long seconds) {
    PeriodTotals totals =
        new PeriodTotals(
            seconds == 0 ? Map.of() : Map.of("walk", seconds * SECOND), Map.of(), Totals.NONE);
    return SummaryJson.write(
        new Summary(
            subject,
            PeriodUnit.MINUTE.at(START + minute * 60 * SECOND, UTC),
            1,
            totals,
            List.of(),
            (60 - seconds) * SECOND,
            0,
            0,
            List.of(),
            List.of("m"),
            StudyValues.NONE));
  }

  private static Bout bout(StreamId stream, String activity, long from, long to) {
    return new Bout(
        stream,
        "m",
        activity,
        START + from * SECOND,
        START + to * SECOND,
        0.5,
        null,
        Totals.NONE.with(StepMeter.STEP_COUNT, 2 * (to - from), 0),
        false);
  }

  private static byte[] activity(StreamId stream, long micros) {
    return ResultJson.write(
        new Activity(stream, "m", micros, "walk", 0.5, null, List.of(), Map.of()));
  }

  private List<String> bouts(String subject, TimeRange range, int limit) {
    return ResultPage.all(range, rest -> history.bouts(subject, rest, limit))
        .map(DatabasesIT::outline)
        .toList();
  }

  private static JsonNode parse(String record) {
    return Cells.fields(record.getBytes(UTF_8));
  }

  private static String outline(Bout bout) {
    return bout.activity()
        + " "
        + (bout.startMicros() - START) / SECOND
        + "-"
        + (bout.endMicros() - START) / SECOND
        + " "
        + (long) bout.totals().value(StepMeter.STEP_COUNT).orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(strings = {"sqlite", "postgresql"})
  void anyNameIsKeptAndABadRecordStopsNothing(String kind) throws Exception {
    open(kind);
    List<String> names =
        List.of(
            "a\0b",
            "a\uFFFF0000b",
            "'); DROP TABLE bouts; -- :name ?",
            "\uD83D\uDE00/é",
            "\u4e00".repeat(256));
    for (String name : names) {
      write(
          "summaries",
          Stream.of(
              null,
              "[1".getBytes(UTF_8),
              "{\"subject\":1e-99999999}".getBytes(UTF_8),
              minute(name, 0, 10),
              minute(name, 0, 20)));
      write(
          "bouts",
          Stream.of(
              "{}".getBytes(UTF_8), SummaryJson.write(bout(new StreamId(name, name), name, 0, 5))));
      write("reruns", Stream.of("{\"format\":1,\"subject\":\"\"}".getBytes(UTF_8)));
      write("activities", Stream.of(new byte[0], activity(new StreamId(name, name), START)));
      assertThat(history.summaries(name, PeriodUnit.MINUTE, TimeRange.ALL, 10).items())
          .extracting(DatabasesIT::parse)
          .containsExactly(Cells.fields(minute(name, 0, 20)));
      assertThat(history.bouts(name, TimeRange.ALL, 10).items())
          .extracting(Bout::stream)
          .containsExactly(new StreamId(name, name));
    }
    assertThat(history.subjects())
        .extracting(subject -> subject.activity().stream().subject())
        .containsExactlyInAnyOrderElementsOf(names);
    assertThat(history.subjects())
        .extracting(StoredSubject::subject)
        .containsExactlyInAnyOrderElementsOf(names);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sqlite", "postgresql"})
  void pagesOfAnySizeGiveTheSameWholeBoutsAndSummaries(String kind) throws Exception {
    open(kind);
    Random random = new Random(1);
    List<Bout> parts = new ArrayList<>();
    for (String session : List.of("a", "b")) {
      for (long time = 0; time < 3000; ) {
        long end = time + 1 + random.nextInt(random.nextInt(20) == 0 ? 200 : 8);
        parts.add(
            bout(new StreamId("s", session), random.nextInt(4) == 0 ? "sit" : "walk", time, end));
        time = end + (random.nextInt(9) == 0 ? random.nextInt(60) : 0);
      }
    }
    write("bouts", Stream.concat(parts.stream(), parts.stream().limit(50)).map(SummaryJson::write));
    write("summaries", IntStream.range(0, 60).mapToObj(minute -> minute("s", minute, 30)));
    write("summaries", Stream.of(minute("s", 20, 0)));
    TimeRange range = new TimeRange(START + 600 * SECOND, START + 2400 * SECOND);
    for (int limit : List.of(1, 7, 1000)) {
      assertThat(bouts("s", range, limit))
          .hasSizeGreaterThan(20)
          .isEqualTo(
              WholeBouts.of(parts).stream()
                  .filter(bout -> range.contains(bout.startMicros()))
                  .map(DatabasesIT::outline)
                  .toList());
      assertThat(
              ResultPage.all(range, rest -> history.summaries("s", PeriodUnit.MINUTE, rest, limit))
                  .map(json -> (parse(json).get("start_us").asLong() - START) / 60 / SECOND))
          .isEqualTo(LongStream.range(10, 40).filter(minute -> minute != 20).boxed().toList());
    }
    write(
        "transitions",
        IntStream.range(0, 12)
            .mapToObj(
                i ->
                    ResultJson.write(
                        new Transition(
                            new StreamId("s", "t" + i),
                            "m",
                            START + i / 9,
                            "a",
                            "b",
                            START,
                            0.5))));
    assertThat(ResultPage.all(TimeRange.ALL, rest -> history.transitions("s", rest, 2)))
        .doesNotHaveDuplicates()
        .hasSize(12);
    WearerDay running = history.day("s", history.days("s", TimeRange.ALL).get(0)).orElseThrow();
    assertThat(running.day().dataMicros())
        .isEqualTo(running.hours().get(0).dataMicros())
        .isEqualTo(59 * 30 * SECOND);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sqlite", "postgresql"})
  void aRerunReplacesBoutsAndTransitionsWhicheverComesFirst(String kind) throws Exception {
    open(kind);
    for (String subject : List.of("early", "late")) {
      StreamId stream = new StreamId(subject, "a");
      LongFunction<Transition> change =
          second -> new Transition(stream, "m", START + second * SECOND, "a", "b", START, 0.5);
      Runnable live =
          () -> {
            write("bouts", Stream.of(SummaryJson.write(bout(stream, "walk", 0, 100))));
            write("transitions", LongStream.of(10, 30).mapToObj(change).map(ResultJson::write));
          };
      Runnable rerun =
          () ->
              write(
                  "reruns",
                  Stream.of(
                      RerunJson.write(
                          new Replacement(
                              subject,
                              List.of(
                                  new Replacement.Span(
                                      "a", START + 20 * SECOND, START + 60 * SECOND)),
                              List.of(),
                              List.of(bout(stream, "run", 20, 60)),
                              List.of(change.apply(21)),
                              null))));
      (subject.equals("early") ? List.of(rerun, live, rerun) : List.of(live, rerun, live))
          .forEach(Runnable::run);
      assertThat(bouts(subject, TimeRange.ALL, 10))
          .containsExactly("walk 0-20 40", "run 20-60 80", "walk 60-100 80");
      assertThat(history.transitions(subject, TimeRange.ALL, 10).items())
          .extracting(json -> (parse(json).get("time_us").asLong() - START) / SECOND)
          .containsExactly(10L, 21L);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sqlite", "postgresql"})
  void anErasureLeavesNoTraceInTheFilesAndChangesNobodyElse(String kind) throws Exception {
    open(kind);
    Path files = kind.equals("sqlite") ? folder : postgres.files();
    String gone = "wearer-150-to-erase";
    facts.setZone(gone, ZoneId.of("Asia/Tokyo"));
    for (int round = 0; round < 4; round++) {
      int minute = round;
      List<StreamId> streams =
          IntStream.range(0, 300)
              .mapToObj(i -> i == 150 ? gone : "wearer-" + i)
              .map(name -> new StreamId(name, name + minute))
              .toList();
      write("summaries", streams.stream().map(stream -> minute(stream.subject(), minute, 30)));
      write(
          "bouts",
          streams.stream()
              .map(
                  stream ->
                      SummaryJson.write(bout(stream, "walk", minute * 60, minute * 60 + 30))));
      write("activities", streams.stream().map(stream -> activity(stream, START + minute)));
      database.with(sql -> sql.execute("ANALYZE"));
    }
    List<StoredSubject> others =
        history.subjects().stream().filter(each -> !each.subject().equals(gone)).toList();
    List<String> before = bouts("wearer-15", TimeRange.ALL, 10);
    assertThat(Traces.of(gone, files)).isNotEmpty();

    facts.add(new Erasure(Erasure.digestOf(gone), 1, Erasure.FOR_GOOD));
    write("summaries", Stream.of(minute(gone, 9, 30)));

    assertThat(Traces.of(gone, files)).isEmpty();
    assertThat(history.subjects()).isEqualTo(others);
    assertThat(bouts("wearer-15", TimeRange.ALL, 10)).hasSize(4).isEqualTo(before);
    assertThat(
            database.<Integer>with(
                sql -> sql.select("SELECT COUNT(*) FROM summaries").mapTo(Integer.class).one()))
        .isEqualTo(4 * 299);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sqlite", "postgresql"})
  void aNewerSchemaIsRefusedWithoutThePassword(String kind) throws Exception {
    String url = open(kind);
    database.with(
        sql ->
            sql.execute(
                "INSERT INTO schema_versions (installed_rank, version, description, type, script, checksum, installed_by, execution_time, success) VALUES (99, '99', 'later', 'SQL', 'V99__later.sql', 1, 'x', 1, TRUE)"));
    assertThat(Cli.refusal("export", "--database", url, "--out", folder.resolve("out")))
        .contains("newer Kinestream")
        .doesNotContain("word");
  }

  @Test
  void aBacklogIsNotTheNewestActivityAndADateInTheFutureDoesNotStay() throws Exception {
    open("sqlite");
    StreamId stream = new StreamId("s", "");
    BiConsumer<Long, Long> hear =
        (micros, written) ->
            writer.write(
                List.of(
                    new ConsumerRecord<>(
                        "t.activities",
                        0,
                        0,
                        written,
                        TimestampType.CREATE_TIME,
                        0,
                        0,
                        new byte[0],
                        activity(stream, micros),
                        new RecordHeaders(),
                        Optional.empty())),
                sql -> {});
    hear.accept(2 * START, START / 1000);
    hear.accept(START, START / 1000);
    hear.accept(START - 9000 * SECOND, START / 1000 + 7);
    assertThat(history.subjects())
        .extracting(each -> each.activity().timeMicros(), StoredSubject::heardMillis)
        .containsExactly(tuple(START, START / 1000 + 7));
  }
}
