package io.kinestream.onnx;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import io.kinestream.models.spi.Scorer;
import io.kinestream.onnx.graph.Engine;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One thread's session of a graph. A window on which the graph fails gets NaN, and harms no other.
 */
final class GraphSession implements Scorer.Session {
  private static final Logger LOG = LoggerFactory.getLogger(GraphSession.class);

  /** No label is less likely than e to this, beside the likeliest. */
  private static final float LEAST_SCORE = -80;

  /** What rounding may add to a probability. */
  private static final float SLACK = 1e-3f;

  private final GraphScorer scorer;
  private final OrtSession session;
  private final String inputName;
  private final int width;
  private final int labels;
  private FloatBuffer buffer = FloatBuffer.allocate(0);

  /** The tensor over the buffer, which is kept while calls have the same number of windows. */
  private @Nullable OnnxTensor input;

  private int inputWindows;
  private int inputRows;
  private boolean hasWarned;

  GraphSession(GraphScorer scorer) throws OrtException {
    this.scorer = scorer;
    inputName = scorer.file().inputName();
    width = scorer.terms().width();
    labels = scorer.width();
    session = Engine.open(scorer.file());
  }

  @Override
  public float[] score(float[] features, int rows) {
    float[] scores = new float[rows * labels];
    for (int from = 0; from < rows; from += scorer.rowsInCall()) {
      int count = Math.min(scorer.rowsInCall(), rows - from);
      // One window may have spoilt the whole call, so after any fault each is scored by itself.
      boolean sound = count > 1 && succeeds(features, from, count, scores);
      for (int row = from; !sound && row < from + count; row++) {
        if (!succeeds(features, row, 1, scores)) {
          Arrays.fill(scores, row * labels, (row + 1) * labels, Float.NaN);
        }
      }
    }
    return scores;
  }

  private boolean succeeds(float[] features, int from, int count, float[] scores) {
    try {
      run(features, from, count, scores);
    } catch (OrtException e) {
      return fails(Engine.causeOf(e));
    }
    for (int at = from * labels; at < (from + count) * labels; at += labels) {
      if (!toLogs(scores, at)) {
        return fails("Its scores were not finite, or no probabilities.");
      }
    }
    return true;
  }

  private boolean fails(String cause) {
    if (!hasWarned) {
      hasWarned = true;
      LOG.warn(
          "An imported network failed. Activities of such windows are unknown, with the flag model_failed. {}",
          cause);
    }
    return false;
  }

  /** Whether a row holds what the graph is said to give. */
  boolean isSound(float[] scores, int at) {
    boolean any = false;
    for (int i = at; i < at + labels; i++) {
      if (scorer.terms().probabilities()
          ? !(scores[i] >= -SLACK && scores[i] <= 1 + SLACK)
          : !Float.isFinite(scores[i])) {
        return false;
      }
      any |= scores[i] > 0;
    }
    return any || !scorer.terms().probabilities();
  }

  private boolean toLogs(float[] scores, int at) {
    if (!isSound(scores, at)) {
      return false;
    }
    float peak = Float.NEGATIVE_INFINITY;
    for (int i = at; i < at + labels; i++) {
      if (scorer.terms().probabilities()) {
        scores[i] = (float) Math.log(Math.max(0, scores[i]));
      }
      peak = scores[i] > peak ? scores[i] : peak;
    }
    for (int i = at; i < at + labels; i++) {
      float score = scores[i] - peak;
      scores[i] = score > LEAST_SCORE ? score : LEAST_SCORE;
    }
    return true;
  }

  /** Calls the graph once, and puts what it gives in the same rows of the scores. */
  void run(float[] features, int from, int count, float[] scores) throws OrtException {
    OnnxTensor tensor = inputFor(count);
    buffer.put(0, features, from * width, count * width);
    for (int row = count; row < inputRows; row++) {
      buffer.put(row * width, features, from * width, width);
    }
    try (OrtSession.Result result = session.run(Map.of(inputName, tensor))) {
      FloatBuffer given = ((OnnxTensor) result.get(0)).getFloatBuffer();
      if (given == null || given.remaining() != inputRows * labels) {
        throw new OrtException("The output does not have a score for each window and label.");
      }
      given.get(scores, from * labels, count * labels);
    }
  }

  private OnnxTensor inputFor(int windows) throws OrtException {
    if (input == null || inputWindows != windows) {
      closeInput();
      long[] shape = scorer.shapeFor(windows).stream().mapToLong(length -> length).toArray();
      inputRows = (int) shape[0];
      if (buffer.capacity() < inputRows * width) {
        int rows = Math.max(inputRows, Math.min(scorer.rowsInCall(), 2 * inputRows));
        buffer =
            ByteBuffer.allocateDirect(Float.BYTES * rows * width)
                .order(ByteOrder.nativeOrder())
                .asFloatBuffer();
      }
      input =
          OnnxTensor.createTensor(Engine.ENVIRONMENT, buffer.slice(0, inputRows * width), shape);
      inputWindows = windows;
    }
    return input;
  }

  private void closeInput() {
    if (input != null) {
      input.close();
      input = null;
    }
  }

  @Override
  public void close() {
    closeInput();
    try {
      session.close();
    } catch (OrtException e) {
      throw new IllegalStateException(Engine.causeOf(e), e);
    }
  }
}
