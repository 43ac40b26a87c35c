package io.kinestream.operators;

import io.kinestream.models.Packet;
import io.kinestream.models.runtime.StepState;
import io.kinestream.models.runtime.align.AlignmentState;
import io.kinestream.operators.deploy.LoadedModel;
import io.kinestream.operators.state.VersionedSerializer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/**
 * The first operator's state for one stream. Alignment depends only on the model's channels, units
 * and rate, so it outlives a change to a model that has the same, and no held packet is lost.
 */
final class WindowMemory {
  static final long NO_MODEL = 0;
  static final long ACTIVE = 0;

  long schema;
  AlignmentState alignment;
  long model;
  StepState windows;
  long heardMillis;

  /** When an idle stream's timer is due, on the wall clock; or {@link #ACTIVE}. */
  long idleDueMillis = ACTIVE;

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

  boolean isIdle() {
    return idleDueMillis != ACTIVE;
  }

  /** Drops all but the long memory. */
  void trim() {
    alignment = alignment.lasting();
    windows = windows.lasting();
  }

  /**
   * Drops what another model left that this one cannot use, and returns the packets to align again.
   */
  List<Packet> changeTo(LoadedModel loaded) {
    model = loaded.fingerprint();
    if (schema == loaded.schemaFingerprint()) {
      windows = windows.withoutStages();
      return List.of();
    }
    List<Packet> held = alignment.heldPackets();
    schema = loaded.schemaFingerprint();
    alignment = alignment.forOtherChannels();
    windows = windows.learnt();
    return held;
  }

  /** Part of the savepoint format. */
  static final class Serializer extends VersionedSerializer<WindowMemory> {
    private static final long serialVersionUID = 1L;

    /** The second had the quality of rows in more bits, and the third has the long memory. */
    private static final int VERSION = 3;

    /** The state is many small numbers, which a checkpoint's stream would take byte by byte. */
    private transient @Nullable DataOutputSerializer buffer;

    Serializer() {
      super(WindowMemory.class, VERSION);
    }

    @Override
    public boolean isImmutableType() {
      return false;
    }

    @Override
    public WindowMemory copy(WindowMemory from) {
      try {
        DataOutputSerializer bytes = bytesOf(from.alignment);
        AlignmentState alignment =
            AlignmentState.read(
                new DataInputDeserializer(bytes.getSharedBuffer(), 0, bytes.length()),
                AlignmentState.VERSION);
        WindowMemory copy =
            new WindowMemory(
                from.schema, alignment, from.model, from.windows.copy(), from.heardMillis);
        copy.idleDueMillis = from.idleDueMillis;
        return copy;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    private DataOutputSerializer bytesOf(AlignmentState alignment) throws IOException {
      if (buffer == null) {
        buffer = new DataOutputSerializer(1024);
      }
      buffer.clear();
      alignment.write(buffer);
      return buffer;
    }

    @Override
    public void serialize(WindowMemory memory, DataOutputView out) throws IOException {
      DataOutputSerializer bytes = bytesOf(memory.alignment);
      bytes.writeLong(memory.model);
      memory.windows.write(bytes);
      bytes.writeLong(memory.heardMillis);
      bytes.writeLong(memory.idleDueMillis);
      out.writeLong(memory.schema);
      out.write(bytes.getSharedBuffer(), 0, bytes.length());
    }

    @Override
    public WindowMemory deserialize(DataInputView in) throws IOException {
      WindowMemory memory =
          new WindowMemory(
              in.readLong(),
              AlignmentState.read(in, Math.min(version(), AlignmentState.VERSION)),
              in.readLong(),
              StepState.read(in, version() >= 3),
              in.readLong());
      memory.idleDueMillis = version() >= 3 ? in.readLong() : ACTIVE;
      return memory;
    }
  }
}
