package io.kinestream.jobs.summary;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.kafka.summary.ResultRecord;
import io.kinestream.kafka.summary.SummaryTopics;
import io.kinestream.models.Reason;
import io.kinestream.models.Result;
import io.kinestream.models.ledger.EarlierSummaries;
import io.kinestream.models.summary.Bout;
import io.kinestream.models.summary.Stint;
import io.kinestream.models.summary.Summary;
import io.kinestream.models.summary.SummaryRules;
import io.kinestream.operators.state.ResultSerializer;
import io.kinestream.operators.summary.Summaries;
import io.kinestream.wire.packets.Rejection;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * The job that turns activities into bouts and summaries. Its environment should have the {@link
 * JobDefaults}.
 */
public final class SummaryJob {
  public static final String NAME = "Kinestream summaries";

  private SummaryJob() {}

  /** The type of a source's records. */
  public static TypeInformation<ResultRecord> recordType() {
    return new ResultRecordSerializer().typeInformation();
  }

  /**
   * Adds the job between the topics of a Kafka connection, which must exist.
   *
   * @param once true to summarise the activities that are there now, close every bout, and end
   */
  public static void onKafka(
      StreamExecutionEnvironment env, SummaryRules rules, KafkaConnection kafka, boolean once) {
    build(
        env,
        rules,
        SummaryTopics.activities(kafka, once, recordType()),
        SummaryTopics.earlier(kafka),
        SummaryTopics.bouts(kafka),
        SummaryTopics.summaries(kafka),
        SummaryTopics.rejections(kafka));
  }

  /** Adds the job between any source and sinks. */
  public static void build(
      StreamExecutionEnvironment env,
      SummaryRules rules,
      Source<ResultRecord, ?, ?> source,
      EarlierSummaries earlier,
      Sink<Bout> bouts,
      Sink<Summary> summaries,
      Sink<Rejection> rejections) {
    SingleOutputStreamOperator<Result> activities =
        env.fromSource(source, WatermarkStrategy.noWatermarks(), "activities", recordType())
            .uid("kinestream-activities")
            .process(new ActivityCheck(), new ResultSerializer().typeInformation())
            .name("check")
            .uid("kinestream-activity-check");

    Summaries found = Summaries.of(activities, rules, earlier);
    found.bouts().sinkTo(bouts).name("bout-topic").uid("kinestream-bout-sink");
    found.summaries().sinkTo(summaries).name("summary-topic").uid("kinestream-summary-sink");

    DataStream<Rejection> late =
        found
            .tooLate()
            .map(SummaryJob::rejection, ActivityCheck.REJECTED.getTypeInfo())
            .name("too-late")
            .uid("kinestream-too-late");
    activities
        .getSideOutput(ActivityCheck.REJECTED)
        .union(late)
        .sinkTo(rejections)
        .name("rejected-topic")
        .uid("kinestream-unsummarised-sink");
  }

  private static Rejection rejection(Stint stint) {
    String detail =
        "A summary was sealed or full before this came, and leaves it out: "
            + stint.activity()
            + " from "
            + Instant.EPOCH.plus(stint.startMicros(), ChronoUnit.MICROS)
            + " to "
            + Instant.EPOCH.plus(stint.endMicros(), ChronoUnit.MICROS)
            + ".";
    return new Rejection(
        Reason.SUMMARY_SEALED, detail, stint.subject(), Rejection.NOWHERE, null, 0);
  }
}
