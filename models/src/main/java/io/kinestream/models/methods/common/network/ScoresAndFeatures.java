package io.kinestream.models.methods.common.network;

import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StateGraph;

/** A scorer whose every row of scores is followed by the last features of its window. */
record ScoresAndFeatures(Scorer scorer, int featureWidth, int passed) implements Scorer {
  @Override
  public StateGraph graph() {
    return scorer.graph();
  }

  @Override
  public int width() {
    return scorer.width() + passed;
  }

  @Override
  public int largestBatch() {
    return scorer.largestBatch();
  }

  @Override
  public int windowsInCall(int batch) {
    return scorer.windowsInCall(batch);
  }

  @Override
  public Session open() {
    return passing(scorer.open());
  }

  @Override
  public Session openReference() {
    return passing(scorer.openReference());
  }

  private Session passing(Session session) {
    int states = scorer.width();
    return new Session() {
      @Override
      public float[] score(float[] features, int rows) {
        float[] scores = session.score(features, rows);
        float[] joined = new float[rows * width()];
        for (int row = 0; row < rows; row++) {
          System.arraycopy(scores, row * states, joined, row * width(), states);
          System.arraycopy(
              features, (row + 1) * featureWidth - passed, joined, row * width() + states, passed);
        }
        return joined;
      }

      @Override
      public void close() {
        session.close();
      }
    };
  }
}
