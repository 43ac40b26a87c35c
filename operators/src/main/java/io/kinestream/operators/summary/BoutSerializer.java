package io.kinestream.operators.summary;

import io.kinestream.models.measures.StoredMovement;
import io.kinestream.models.measures.Totals;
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
    super(Bout.class, 3);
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
    bout.totals().write(out);
    out.writeBoolean(bout.setBack());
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
        readTotals(in),
        version() >= 3 && in.readBoolean());
  }

  private Totals readTotals(DataInputView in) throws IOException {
    if (version() >= 3) {
      return Totals.read(in);
    }
    return version() == 2 && in.readBoolean()
        ? StoredMovement.bout(in.readLong(), in.readLong())
        : Totals.NONE;
  }
}
