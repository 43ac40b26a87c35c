package io.kinestream.operators;

import io.kinestream.models.Result;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.runtime.Slice;
import io.kinestream.models.runtime.Step;
import io.kinestream.models.runtime.StepState;
import io.kinestream.operators.deploy.LoadedModel;
import io.kinestream.operators.state.MutableState;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Keeps each stream's state for one step of the pipeline. */
@SuppressWarnings("NullAway.Init") // Flink calls open before anything else.
final class StepOperator extends AbstractStreamOperator<SliceEnvelope>
    implements OneInputStreamOperator<SliceEnvelope, SliceEnvelope> {
  private static final long serialVersionUID = 1L;

  private final String modelLocation;
  private final Step step;
  private final boolean probabilities;

  private transient LoadedModel own;
  private transient MutableState<StepMemory> memories;

  StepOperator(String modelLocation, Step step, boolean probabilities) {
    this.probabilities = probabilities;
    this.modelLocation = modelLocation;
    this.step = step;
  }

  @Override
  public void open() throws Exception {
    super.open();
    own = LoadedModel.at(modelLocation);
    memories =
        new MutableState<>(
            getPartitionedState(new ValueStateDescriptor<>("step", new StepMemory.Serializer())),
            getKeyedStateBackend());
  }

  @Override
  public void processElement(StreamRecord<SliceEnvelope> element) throws IOException {
    SliceEnvelope envelope = element.getValue();
    if (envelope.notice() != SliceEnvelope.Notice.NONE) {
      drop(envelope.notice());
      output.collect(element);
    } else if (envelope.modelOr(own).pipeline().concerns(step, envelope.slice())) {
      output.collect(new StreamRecord<>(advance(envelope)));
    } else {
      output.collect(element);
    }
  }

  private void drop(SliceEnvelope.Notice notice) throws IOException {
    StepMemory memory = memories.get();
    if (memory != null && memory.state().hasLearnt() && notice == SliceEnvelope.Notice.RESTART) {
      memories.changed(memories.put(new StepMemory(memory.model(), memory.state().learnt())));
    } else {
      memories.clear();
    }
  }

  private SliceEnvelope advance(SliceEnvelope envelope) throws IOException {
    LoadedModel model = envelope.modelOr(own);
    StepMemory memory = memories.get();
    if (memory == null || memory.model() != model.fingerprint()) {
      StepState state = memory == null ? new StepState() : memory.state().learnt();
      memory = memories.put(new StepMemory(model.fingerprint(), state));
    }

    List<Result> results = new ArrayList<>(envelope.results());
    Pipeline pipeline = probabilities ? model.pipeline().withProbabilities() : model.pipeline();
    Slice next = pipeline.run(step, memory.state(), envelope.slice(), results::add);
    memories.changed(memory);
    return envelope.with(next, results);
  }
}
