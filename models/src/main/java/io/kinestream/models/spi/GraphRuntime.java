package io.kinestream.models.spi;

import io.kinestream.models.signal.Schema;

/** Runs ONNX graphs. A {@link java.util.ServiceLoader} finds the one in kinestream-onnx. */
public interface GraphRuntime {
  /** The name of the graph among a scorer's weights. */
  String GRAPH = "graph.onnx";

  /** The name there of the list of subjects that the network learnt from, if they are known. */
  String SUBJECTS = "subjects";

  /**
   * What a graph must take and give.
   *
   * @param samples the length of a window
   * @param timeFirst whether a window is [time, channels], and not [channels, time]
   * @param probabilities whether the scores are probabilities, and not logits
   */
  record Terms(Schema schema, int samples, boolean timeFirst, boolean probabilities) {
    /** The values in a window. */
    public int width() {
      return samples * schema.width();
    }
  }

  /**
   * Checks a graph and tries it.
   *
   * @throws io.kinestream.models.InputException with the cause, if it cannot be used
   */
  Scorer load(byte[] graph, Terms terms, StateGraph states);
}
