package io.kinestream.operators;

import io.kinestream.models.Packet;
import io.kinestream.models.runtime.StepState;
import io.kinestream.models.runtime.align.AlignmentState;
import io.kinestream.operators.state.VersionedSerializer;
import java.io.IOException;
import java.util.List;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * The first operator's state for one stream. Alignment depends only on the model's channels, units
 * and rate, so it outlives a change to a model that has the same, and no held packet is lost.
 */
final class WindowMemory {
  static final long NO_MODEL = 0;

  long schema;
  AlignmentState alignment;
  long model;
  StepState windows;
  long heardMillis;

  WindowMemory(
      long schema, AlignmentState alignment, long model, StepState windows, long heardMillis) {
    this.schema = schema;
    this.alignment = alignment;
    this.model = model;
    this.windows = windows;
    this.heardMillis = heardMillis;
  }

  /** The state of a stream that has met no model yet. */
  static WindowMemory opened(long nowMillis) {
    return new WindowMemory(NO_MODEL, new AlignmentState(), NO_MODEL, new StepState(), nowMillis);
  }

  /**
   * Drops what another model left that this one cannot use, and returns the packets to align again.
   */
  List<Packet> changeTo(LoadedModel loaded) {
    model = loaded.fingerprint();
    windows = new StepState();
    if (schema == loaded.schemaFingerprint()) {
      return List.of();
    }
    List<Packet> held = alignment.heldPackets();
    schema = loaded.schemaFingerprint();
    alignment = new AlignmentState();
    return held;
  }

  /** Part of the savepoint format. */
  static final class Serializer extends VersionedSerializer<WindowMemory> {
    private static final long serialVersionUID = 1L;

    Serializer() {
      super(WindowMemory.class, AlignmentState.VERSION);
    }

    @Override
    public boolean isImmutableType() {
      return false;
    }

    @Override
    public WindowMemory copy(WindowMemory from) {
      return new WindowMemory(
          from.schema, from.alignment.copy(), from.model, from.windows.copy(), from.heardMillis);
    }

    @Override
    public void serialize(WindowMemory memory, DataOutputView out) throws IOException {
      out.writeLong(memory.schema);
      memory.alignment.write(out);
      out.writeLong(memory.model);
      memory.windows.write(out);
      out.writeLong(memory.heardMillis);
    }

    @Override
    public WindowMemory deserialize(DataInputView in) throws IOException {
      return new WindowMemory(
          in.readLong(),
          AlignmentState.read(in, version()),
          in.readLong(),
          StepState.read(in),
          in.readLong());
    }
  }
}
