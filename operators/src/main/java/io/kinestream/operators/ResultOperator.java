package io.kinestream.operators;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.Activity;
import io.kinestream.models.Result;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.runtime.Step;
import io.kinestream.models.runtime.StepState;
import io.kinestream.operators.deploy.LoadedModel;
import io.kinestream.wire.results.ResultKind;
import java.util.EnumMap;
import java.util.Map;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Histogram;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.metrics.DescriptiveStatisticsHistogram;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Ends the chain: gives each envelope's results, and those of the last step. */
@SuppressWarnings("NullAway.Init") // Flink calls open before anything else.
final class ResultOperator extends AbstractStreamOperator<Result>
    implements OneInputStreamOperator<SliceEnvelope, Result> {
  private static final long serialVersionUID = 1L;
  private static final int HISTOGRAM_ENVELOPES = 4096;

  private final String modelLocation;

  private transient LoadedModel own;
  private transient Map<Result.Kind, Counter> counts;
  private transient Counter flagged;
  private transient Histogram latencies;

  ResultOperator(String modelLocation) {
    this.modelLocation = modelLocation;
  }

  @Override
  public void open() throws Exception {
    super.open();
    own = LoadedModel.at(modelLocation);
    MetricGroup group = getMetricGroup().addGroup(Recognition.METRIC_GROUP);
    counts = new EnumMap<>(Result.Kind.class);
    for (Result.Kind kind : Result.Kind.values()) {
      counts.put(kind, group.counter(ResultKind.of(kind).word()));
    }
    flagged = group.counter("flaggedActivities");
    latencies =
        group.histogram("latencyMillis", new DescriptiveStatisticsHistogram(HISTOGRAM_ENVELOPES));
  }

  @Override
  public void processElement(StreamRecord<SliceEnvelope> element) {
    SliceEnvelope envelope = element.getValue();
    Pipeline pipeline = envelope.modelOr(own).pipeline();
    boolean hasWork = pipeline.concerns(Step.LAST, envelope.slice());
    if (envelope.sentMillis() != SliceEnvelope.UNTIMED
        && (hasWork || !envelope.results().isEmpty())) {
      latencies.update(Math.max(0, System.currentTimeMillis() - envelope.sentMillis()));
    }
    envelope.results().forEach(this::give);
    if (hasWork) {
      pipeline.run(Step.LAST, new StepState(), envelope.slice(), this::give);
    }
  }

  private void give(Result result) {
    requireNonNull(counts.get(result.kind())).inc();
    if (result instanceof Activity activity && !activity.quality().isEmpty()) {
      flagged.inc();
    }
    output.collect(new StreamRecord<>(result));
  }
}
