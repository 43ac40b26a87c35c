package io.kinestream.local;

/** Where Flink keeps the streams' state. */
public enum StateBackend {
  HEAP("hashmap"),
  ROCKSDB("rocksdb");

  private final String flinkName;

  StateBackend(String flinkName) {
    this.flinkName = flinkName;
  }

  /** The value of Flink's state.backend.type. */
  public String flinkName() {
    return flinkName;
  }
}
