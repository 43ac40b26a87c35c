package io.kinestream.onnx;

import io.kinestream.models.InputException;
import io.kinestream.models.spi.GraphRuntime;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StateGraph;
import io.kinestream.onnx.graph.GraphFile;

/**
 * What a model with a graph finds on the class path. It names no class of ONNX Runtime, which may
 * be absent.
 */
public final class OnnxGraphs implements GraphRuntime {
  @Override
  public Scorer load(byte[] graph, Terms terms, StateGraph states) {
    GraphFile file = new GraphFile(graph);
    try {
      return GraphTrial.admit(file, terms, states);
    } catch (LinkageError e) {
      throw new InputException(
          "It holds an ONNX graph, and ONNX Runtime cannot be loaded here: "
              + (e.getCause() == null ? e : e.getCause())
              + ". On a Flink cluster, its jar goes in lib/ with the rest of lib/kinestream.",
          e);
    }
  }
}
