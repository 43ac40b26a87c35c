package io.kinestream.jobs;

import io.kinestream.models.signal.Binary;
import io.kinestream.operators.state.VersionedSerializer;
import io.kinestream.wire.packets.Rejection;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Serializes rejections in the form that their topic has. */
public final class RejectionSerializer extends VersionedSerializer<Rejection> {
  private static final long serialVersionUID = 1L;

  public RejectionSerializer() {
    super(Rejection.class, 1);
  }

  @Override
  public void serialize(Rejection rejection, DataOutputView out) throws IOException {
    Binary.write(out, rejection.toJson());
  }

  @Override
  public Rejection deserialize(DataInputView in) throws IOException {
    return Rejection.fromJson(Binary.readBytes(in));
  }
}
