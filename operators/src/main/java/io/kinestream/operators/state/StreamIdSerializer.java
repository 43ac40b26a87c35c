package io.kinestream.operators.state;

import io.kinestream.models.StreamId;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.types.StringValue;

/** Serializes the key of all per-stream state. */
public final class StreamIdSerializer extends VersionedSerializer<StreamId> {
  private static final long serialVersionUID = 1L;

  public StreamIdSerializer() {
    super(StreamId.class, 1);
  }

  public static void write(StreamId stream, DataOutput out) throws IOException {
    StringValue.writeString(stream.subject(), out);
    StringValue.writeString(stream.session(), out);
  }

  public static StreamId read(DataInput in) throws IOException {
    return new StreamId(StringValue.readString(in), StringValue.readString(in));
  }

  @Override
  public void serialize(StreamId stream, DataOutputView out) throws IOException {
    write(stream, out);
  }

  @Override
  public StreamId deserialize(DataInputView in) throws IOException {
    return read(in);
  }
}
