package io.kinestream.operators.summary;

import io.kinestream.models.summary.Bout;
import io.kinestream.operators.state.StreamIdSerializer;
import io.kinestream.operators.state.VersionedSerializer;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.types.StringValue;

/** Serializes bouts on their way to a sink. */
final class BoutSerializer extends VersionedSerializer<Bout> {
  private static final long serialVersionUID = 1L;

  BoutSerializer() {
    super(Bout.class, 2);
  }

  @Override
  public void serialize(Bout bout, DataOutputView out) throws IOException {
    StreamIdSerializer.write(bout.stream(), out);
    out.writeUTF(bout.model());
    out.writeUTF(bout.activity());
    out.writeLong(bout.startMicros());
    out.writeLong(bout.endMicros());
    out.writeDouble(bout.meanConfidence());
    StringValue.writeString(bout.next(), out);
    Bout.Totals totals = bout.totals();
    out.writeBoolean(totals != null);
    if (totals != null) {
      out.writeLong(totals.steps());
      out.writeLong(totals.notWornMicros());
    }
  }

  @Override
  public Bout deserialize(DataInputView in) throws IOException {
    return new Bout(
        StreamIdSerializer.read(in),
        in.readUTF(),
        in.readUTF(),
        in.readLong(),
        in.readLong(),
        in.readDouble(),
        StringValue.readString(in),
        version() >= 2 && in.readBoolean() ? new Bout.Totals(in.readLong(), in.readLong()) : null);
  }
}
