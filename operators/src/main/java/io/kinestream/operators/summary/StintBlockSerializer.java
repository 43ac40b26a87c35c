package io.kinestream.operators.summary;

import io.kinestream.models.ledger.StintBlock;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Serializes a quarter of an hour of a subject's stints. */
final class StintBlockSerializer extends StoredFormSerializer<StintBlock> {
  private static final long serialVersionUID = 1L;

  StintBlockSerializer() {
    super(StintBlock.class, StintBlock.VERSION);
  }

  @Override
  public void serialize(StintBlock block, DataOutputView out) throws IOException {
    block.write(out);
  }

  @Override
  public StintBlock deserialize(DataInputView in) throws IOException {
    return StintBlock.read(in);
  }
}
