package io.kinestream.operators.summary;

import io.kinestream.models.ledger.SealedPeriods;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Serializes the memory of a subject's sealed periods. */
final class SealedPeriodsSerializer extends StoredFormSerializer<SealedPeriods> {
  private static final long serialVersionUID = 1L;

  SealedPeriodsSerializer() {
    super(SealedPeriods.class, 1);
  }

  @Override
  public void serialize(SealedPeriods sealed, DataOutputView out) throws IOException {
    sealed.write(out);
  }

  @Override
  public SealedPeriods deserialize(DataInputView in) throws IOException {
    return SealedPeriods.read(in);
  }
}
