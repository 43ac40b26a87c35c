package io.kinestream.operators;

import io.kinestream.models.Activity;
import io.kinestream.models.Result;
import io.kinestream.models.Transition;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Histogram;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.metrics.DescriptiveStatisticsHistogram;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Ends the chain: gives each envelope's results, and the intents of its scored gait events. */
@SuppressWarnings("NullAway.Init") // Flink calls open before anything else.
final class ResultOperator extends AbstractStreamOperator<Result>
    implements OneInputStreamOperator<SliceEnvelope, Result> {
  private static final long serialVersionUID = 1L;
  private static final int HISTOGRAM_ENVELOPES = 4096;

  private final String modelLocation;

  private transient LoadedModel own;
  private transient Counter activities;
  private transient Counter transitions;
  private transient Counter intents;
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
    activities = group.counter("activities");
    transitions = group.counter("transitions");
    intents = group.counter("intents");
    flagged = group.counter("flaggedActivities");
    latencies =
        group.histogram("latencyMillis", new DescriptiveStatisticsHistogram(HISTOGRAM_ENVELOPES));
  }

  @Override
  public void processElement(StreamRecord<SliceEnvelope> element) {
    SliceEnvelope envelope = element.getValue();
    boolean hasEvents = !envelope.slice().events().isEmpty();
    if (envelope.sentMillis() != SliceEnvelope.UNTIMED
        && (hasEvents || !envelope.results().isEmpty())) {
      latencies.update(Math.max(0, System.currentTimeMillis() - envelope.sentMillis()));
    }
    envelope.results().forEach(this::give);
    if (hasEvents) {
      envelope.modelOr(own).pipeline().answerIntents(envelope.slice(), this::give);
    }
  }

  private void give(Result result) {
    if (result instanceof Activity activity) {
      activities.inc();
      flagged.inc(activity.quality().isEmpty() ? 0 : 1);
    } else {
      (result instanceof Transition ? transitions : intents).inc();
    }
    output.collect(new StreamRecord<>(result));
  }
}
