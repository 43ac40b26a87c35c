package io.kinestream.operators.summary;

import io.kinestream.models.ledger.Tally;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Serializes a period's running totals. */
final class TallySerializer extends StoredFormSerializer<Tally> {
  private static final long serialVersionUID = 1L;

  TallySerializer() {
    super(Tally.class, Tally.VERSION);
  }

  @Override
  public void serialize(Tally tally, DataOutputView out) throws IOException {
    tally.write(out);
  }

  @Override
  public Tally deserialize(DataInputView in) throws IOException {
    return Tally.read(in, version());
  }
}
