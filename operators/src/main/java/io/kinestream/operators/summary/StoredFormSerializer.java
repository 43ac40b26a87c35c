package io.kinestream.operators.summary;

import io.kinestream.operators.state.VersionedSerializer;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;

/** Serializes state that is changed in place, and so copies it through its stored form. */
abstract class StoredFormSerializer<T> extends VersionedSerializer<T> {
  private static final long serialVersionUID = 1L;

  StoredFormSerializer(Class<T> type, int version) {
    super(type, version);
  }

  @Override
  public final boolean isImmutableType() {
    return false;
  }

  @Override
  public final T copy(T from) {
    try {
      DataOutputSerializer out = new DataOutputSerializer(256);
      serialize(from, out);
      return deserialize(new DataInputDeserializer(out.getSharedBuffer(), 0, out.length()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
