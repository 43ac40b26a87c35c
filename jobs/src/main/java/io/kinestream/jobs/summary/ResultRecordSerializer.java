package io.kinestream.jobs.summary;

import io.kinestream.kafka.summary.ResultRecord;
import io.kinestream.models.Packet;
import io.kinestream.models.signal.Binary;
import io.kinestream.operators.state.VersionedSerializer;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Serializes what the source gives. */
final class ResultRecordSerializer extends VersionedSerializer<ResultRecord> {
  private static final long serialVersionUID = 1L;

  ResultRecordSerializer() {
    super(ResultRecord.class, 1);
  }

  @Override
  public void serialize(ResultRecord record, DataOutputView out) throws IOException {
    out.writeUTF(record.origin().topic());
    out.writeInt(record.origin().partition());
    out.writeLong(record.origin().offset());
    out.writeUTF(record.key());
    byte[] value = record.value();
    out.writeBoolean(value != null);
    if (value != null) {
      Binary.write(out, value);
    }
  }

  @Override
  public ResultRecord deserialize(DataInputView in) throws IOException {
    return new ResultRecord(
        new Packet.Origin(in.readUTF(), in.readInt(), in.readLong()),
        in.readUTF(),
        in.readBoolean() ? Binary.readBytes(in) : null);
  }
}
