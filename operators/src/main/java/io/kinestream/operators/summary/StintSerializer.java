package io.kinestream.operators.summary;

import io.kinestream.models.summary.Stint;
import io.kinestream.operators.state.VersionedSerializer;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.types.StringValue;

/** Serializes what passes from the bout operator to the summary operator. */
final class StintSerializer extends VersionedSerializer<Stint> {
  private static final long serialVersionUID = 1L;

  // Bits of the byte that was first written as a boolean. Stints in an unaligned checkpoint are
  // read without their version.
  private static final int PAUSED = 1;
  private static final int MEASURED = 2;

  StintSerializer() {
    super(Stint.class, 1);
  }

  @Override
  public void serialize(Stint stint, DataOutputView out) throws IOException {
    out.writeUTF(stint.subject());
    out.writeUTF(stint.activity());
    out.writeLong(stint.fromMicros());
    out.writeLong(stint.toMicros());
    StringValue.writeString(stint.previous(), out);
    Stint.Measures measures = stint.measures();
    out.writeByte((stint.paused() ? PAUSED : 0) | (measures == null ? 0 : MEASURED));
    if (measures != null) {
      out.writeLong(measures.steps());
      out.writeLong(measures.steppingMicros());
      out.writeDouble(measures.enmoMg());
      out.writeUTF(measures.wear().name());
    }
  }

  @Override
  public Stint deserialize(DataInputView in) throws IOException {
    String subject = in.readUTF();
    String activity = in.readUTF();
    long from = in.readLong();
    long to = in.readLong();
    String previous = StringValue.readString(in);
    int parts = in.readByte();
    Stint.Measures measures =
        (parts & MEASURED) == 0
            ? null
            : new Stint.Measures(
                in.readLong(), in.readLong(), in.readDouble(), Stint.Wear.valueOf(in.readUTF()));
    return new Stint(subject, activity, from, to, previous, (parts & PAUSED) != 0, measures);
  }
}
