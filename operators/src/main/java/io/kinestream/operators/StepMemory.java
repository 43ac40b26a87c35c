package io.kinestream.operators;

import io.kinestream.models.runtime.StepState;
import io.kinestream.operators.state.VersionedSerializer;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * A step's state for one stream.
 *
 * @param model the fingerprint of the model whose stages laid the state out
 */
record StepMemory(long model, StepState state) {
  /** Part of the savepoint format. */
  static final class Serializer extends VersionedSerializer<StepMemory> {
    private static final long serialVersionUID = 1L;

    /** The state is many small numbers, which a checkpoint's stream would take byte by byte. */
    private transient @Nullable DataOutputSerializer buffer;

    Serializer() {
      super(StepMemory.class, 2);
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
      if (buffer == null) {
        buffer = new DataOutputSerializer(512);
      }
      buffer.clear();
      buffer.writeLong(memory.model);
      memory.state.write(buffer);
      out.write(buffer.getSharedBuffer(), 0, buffer.length());
    }

    @Override
    public StepMemory deserialize(DataInputView in) throws IOException {
      return new StepMemory(in.readLong(), StepState.read(in, version() >= 2));
    }
  }
}
