package io.kinestream.onnx;

import ai.onnxruntime.OrtException;
import io.kinestream.models.spi.GraphRuntime;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StateGraph;
import io.kinestream.onnx.graph.Engine;
import io.kinestream.onnx.graph.GraphFile;
import java.util.List;

/**
 * A graph that has passed its trial. Its scores are log probabilities up to a constant.
 *
 * @param rowsInCall the most windows that one call of the graph scores
 */
public record GraphScorer(
    GraphFile file, GraphRuntime.Terms terms, StateGraph graph, int rowsInCall) implements Scorer {
  /** The input's shape for some windows. A graph with a fixed batch always gets that many. */
  public List<Long> shapeFor(int windows) {
    long fixed = file.inputShape().get(0);
    long batch = fixed == GraphFile.FREE ? windows : fixed;
    long channels = terms.schema().width();
    long samples = terms.samples();
    return terms.timeFirst()
        ? List.of(batch, samples, channels)
        : List.of(batch, channels, samples);
  }

  GraphScorer withRowsInCall(int rows) {
    return new GraphScorer(file, terms, graph, rows);
  }

  @Override
  public int windowsInCall(int batch) {
    return Math.min(batch, rowsInCall);
  }

  @Override
  public Session open() {
    try {
      return new GraphSession(this);
    } catch (OrtException e) {
      throw new IllegalStateException(Engine.causeOf(e), e);
    }
  }
}
