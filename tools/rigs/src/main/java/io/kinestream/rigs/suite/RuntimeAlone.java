package io.kinestream.rigs.suite;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import io.kinestream.onnx.GraphScorer;
import io.kinestream.onnx.graph.Engine;
import java.nio.FloatBuffer;
import java.time.Duration;
import java.util.Map;
import java.util.Random;

/**
 * Times ONNX Runtime by itself: a scorer's graph, settings and batch, on one ready tensor, with no
 * result read.
 */
final class RuntimeAlone implements AutoCloseable {
  private final OrtSession session;
  private final OnnxTensor tensor;
  private final Map<String, OnnxTensor> input;
  private final int rows;
  private long windows;
  private long nanos;

  RuntimeAlone(GraphScorer scorer) {
    rows = scorer.rowsInCall();
    Random random = new Random(1);
    float[] values = new float[rows * scorer.terms().width()];
    for (int at = 0; at < values.length; at++) {
      values[at] = (float) random.nextGaussian();
    }
    try {
      session = Engine.open(scorer.file());
      tensor =
          OnnxTensor.createTensor(
              Engine.ENVIRONMENT,
              FloatBuffer.wrap(values),
              scorer.shapeFor(rows).stream().mapToLong(length -> length).toArray());
      input = Map.of(scorer.file().inputName(), tensor);
      session.run(input).close();
    } catch (OrtException e) {
      throw new IllegalStateException(e);
    }
  }

  void run(Duration time) {
    long end = System.nanoTime() + time.toNanos();
    long before = ModelCostBenchmark.cpuNanos();
    try {
      do {
        session.run(input).close();
        windows += rows;
      } while (System.nanoTime() < end);
    } catch (OrtException e) {
      throw new IllegalStateException(e);
    }
    nanos += ModelCostBenchmark.cpuNanos() - before;
  }

  double microsPerWindow() {
    return nanos / 1e3 / windows;
  }

  @Override
  public void close() {
    tensor.close();
    try {
      session.close();
    } catch (OrtException e) {
      throw new IllegalStateException(e);
    }
  }
}
