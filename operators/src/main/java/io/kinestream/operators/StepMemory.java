package io.kinestream.operators;

import io.kinestream.models.runtime.StepState;
import io.kinestream.operators.state.VersionedSerializer;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * A step's state for one stream.
 *
 * @param model the fingerprint of the model whose stages laid the state out
 */
record StepMemory(long model, StepState state) {
  /** Part of the savepoint format. */
  static final class Serializer extends VersionedSerializer<StepMemory> {
    private static final long serialVersionUID = 1L;

    Serializer() {
      super(StepMemory.class, 1);
    }

    @Override
    public boolean isImmutableType() {
      return false;
    }

    @Override
    public StepMemory copy(StepMemory from) {
      return new StepMemory(from.model, from.state.copy());
    }

    @Override
    public void serialize(StepMemory memory, DataOutputView out) throws IOException {
      out.writeLong(memory.model);
      memory.state.write(out);
    }

    @Override
    public StepMemory deserialize(DataInputView in) throws IOException {
      return new StepMemory(in.readLong(), StepState.read(in));
    }
  }
}
