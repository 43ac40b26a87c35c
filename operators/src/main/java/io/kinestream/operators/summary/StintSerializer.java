package io.kinestream.operators.summary;

import io.kinestream.models.StreamId;
import io.kinestream.models.epochs.Epochs;
import io.kinestream.models.measures.StoredMovement;
import io.kinestream.models.measures.Totals;
import io.kinestream.models.measures.Wear;
import io.kinestream.models.summary.Stint;
import io.kinestream.models.summary.Traits;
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
  private static final int MOVEMENT = 2;
  private static final int TOTALS = 4;
  private static final int SESSION = 8;

  StintSerializer() {
    super(Stint.class, 2);
  }

  @Override
  public void serialize(Stint stint, DataOutputView out) throws IOException {
    out.writeUTF(stint.subject());
    out.writeUTF(stint.activity());
    out.writeLong(stint.startMicros());
    out.writeLong(stint.endMicros());
    StringValue.writeString(stint.previous(), out);
    out.writeByte((stint.paused() ? PAUSED : 0) | TOTALS | SESSION);
    out.writeUTF(stint.stream().session());
    out.writeByte(stint.traits().bits());
    out.writeUTF(stint.model());
    stint.epochs().write(out, stint.startMicros());
    stint.totals().write(out);
    out.writeUTF(stint.wear().name());
  }

  @Override
  public Stint deserialize(DataInputView in) throws IOException {
    String subject = in.readUTF();
    String activity = in.readUTF();
    long from = in.readLong();
    long to = in.readLong();
    String previous = StringValue.readString(in);
    int parts = in.readByte();
    boolean named = (parts & SESSION) != 0;
    StreamId stream = new StreamId(subject, named ? in.readUTF() : "");
    Traits traits = named ? Traits.ofBits(in.readByte()) : Traits.NONE;
    String model = named ? in.readUTF() : "";
    Epochs epochs = named ? Epochs.read(in, from) : Epochs.NONE;
    Totals totals = Totals.NONE;
    Wear wear = Wear.WORN;
    if ((parts & (MOVEMENT | TOTALS)) != 0) {
      totals = (parts & TOTALS) != 0 ? Totals.read(in) : StoredMovement.stint(in);
      wear = Wear.valueOf(in.readUTF());
    }
    return new Stint(
        stream,
        model,
        activity,
        from,
        to,
        previous,
        (parts & PAUSED) != 0,
        totals,
        epochs,
        wear,
        traits,
        false);
  }
}
