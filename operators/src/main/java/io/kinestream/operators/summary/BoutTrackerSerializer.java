package io.kinestream.operators.summary;

import io.kinestream.models.summary.BoutTracker;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Serializes a stream's open bouts. */
final class BoutTrackerSerializer extends StoredFormSerializer<BoutTracker> {
  private static final long serialVersionUID = 1L;

  BoutTrackerSerializer() {
    super(BoutTracker.class, BoutTracker.VERSION);
  }

  @Override
  public void serialize(BoutTracker tracker, DataOutputView out) throws IOException {
    tracker.write(out);
  }

  @Override
  public BoutTracker deserialize(DataInputView in) throws IOException {
    return BoutTracker.read(in, version());
  }
}
