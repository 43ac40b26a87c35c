package io.kinestream.operators;

import io.kinestream.models.Packet;
import io.kinestream.models.StreamId;
import io.kinestream.operators.deploy.LoadedModel;
import io.kinestream.operators.streams.StreamLifetime;
import io.kinestream.operators.streams.StreamQuota;
import java.io.IOException;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** The window operator of a job whose own model serves every stream. */
final class FixedWindowOperator extends WindowOperator
    implements OneInputStreamOperator<Packet, SliceEnvelope>, BoundedOneInput {
  private static final long serialVersionUID = 1L;

  FixedWindowOperator(String modelLocation, StreamLifetime lifetime, StreamQuota.Limits limits) {
    super(modelLocation, lifetime, limits);
  }

  @Override
  LoadedModel modelOf(StreamId stream) {
    return own;
  }

  @Override
  public void processElement(StreamRecord<Packet> element) throws IOException {
    receive(element);
  }

  @Override
  public void endInput() throws IOException {
    releaseAll();
  }
}
