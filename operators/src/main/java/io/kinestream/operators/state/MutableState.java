package io.kinestream.operators.state;

import java.io.IOException;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.heap.HeapKeyedStateBackend;
import org.jspecify.annotations.Nullable;

/**
 * A keyed value that is changed in place. The heap backend hands out the very object that it keeps,
 * having first copied it if a checkpoint still needs the old one. Writing it back would cost a
 * second lookup, and give the collector an old object to search.
 */
public final class MutableState<T> {
  private final ValueState<T> state;
  private final boolean keepsObjects;

  public MutableState(ValueState<T> state, KeyedStateBackend<?> backend) {
    this.state = state;
    keepsObjects = backend instanceof HeapKeyedStateBackend;
  }

  /** The current key's value, or null if it has none. */
  public @Nullable T get() throws IOException {
    return state.value();
  }

  /** Starts a new value for the current key, which is kept once {@link #changed} is called. */
  public T put(T value) throws IOException {
    if (keepsObjects) {
      state.update(value);
    }
    return value;
  }

  /** Keeps the changes to the value that {@link #get} or {@link #put} has just returned. */
  public void changed(T value) throws IOException {
    if (!keepsObjects) {
      state.update(value);
    }
  }

  public void clear() {
    state.clear();
  }
}
