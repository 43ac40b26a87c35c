package io.kinestream.jobs.summary;

import io.kinestream.jobs.RejectionSerializer;
import io.kinestream.kafka.summary.ResultRecord;
import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.Reason;
import io.kinestream.models.Result;
import io.kinestream.operators.Recognition;
import io.kinestream.wire.packets.Rejection;
import io.kinestream.wire.results.ResultJson;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.metrics.Counter;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/** Passes activities on, and diverts every other record. */
final class ActivityCheck extends ProcessFunction<ResultRecord, Result> {
  static final OutputTag<Rejection> REJECTED =
      new OutputTag<>("rejected", new RejectionSerializer().typeInformation());

  private static final long serialVersionUID = 1L;
  private static final Reason REASON = Reason.NOT_AN_ACTIVITY;

  @SuppressWarnings("NullAway.Init") // Set by open.
  private transient Counter checked;

  @Override
  public void open(OpenContext context) {
    checked =
        getRuntimeContext()
            .getMetricGroup()
            .addGroup(Recognition.METRIC_GROUP)
            .counter("checkedRecords");
  }

  @Override
  public void processElement(ResultRecord record, Context context, Collector<Result> activities) {
    checked.inc();
    Result result;
    try {
      result = ResultJson.readChecked(record.value());
    } catch (InputException e) {
      context.output(REJECTED, record.rejection(REASON, String.valueOf(e.getMessage())));
      return;
    }
    if (result instanceof Activity) {
      activities.collect(result);
    } else {
      context.output(REJECTED, record.rejection(REASON, "The record is another kind of result."));
    }
  }
}
