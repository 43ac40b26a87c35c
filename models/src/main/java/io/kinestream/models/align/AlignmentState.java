package io.kinestream.models.align;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** What alignment remembers of one stream. */
public final class AlignmentState {
  long anchor;
  long rows;

  public static AlignmentState read(DataInput in) throws IOException {
    AlignmentState state = new AlignmentState();
    state.anchor = in.readLong();
    state.rows = in.readLong();
    return state;
  }

  public void write(DataOutput out) throws IOException {
    out.writeLong(anchor);
    out.writeLong(rows);
  }

  public AlignmentState copy() {
    AlignmentState copy = new AlignmentState();
    copy.anchor = anchor;
    copy.rows = rows;
    return copy;
  }

  /** Whether samples are held back until more arrive or {@link Aligner#release} is called. */
  public boolean isWaiting() {
    return false;
  }
}
