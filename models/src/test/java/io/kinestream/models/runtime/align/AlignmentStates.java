package io.kinestream.models.runtime.align;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Stores and restores a stream's alignment, as a checkpoint does. */
public final class AlignmentStates {
  private AlignmentStates() {}

  public static AlignmentState restored(AlignmentState state) {
    try {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      state.write(new DataOutputStream(bytes));
      return AlignmentState.read(
          new DataInputStream(new ByteArrayInputStream(bytes.toByteArray())),
          AlignmentState.VERSION);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
