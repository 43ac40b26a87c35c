package io.kinestream.local;

import io.kinestream.models.Packet;
import io.kinestream.models.Recognizer;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.store.ResultJson;
import java.util.Random;

/** Loads the code that a model runs, so that the first real stream does not wait for that. */
public final class WarmUp {
  private static final int SECONDS = 4;
  private static final int MAX_ROWS = 2000;

  private WarmUp() {}

  /** Recognises some seconds of noise in this process, and drops the results. */
  public static void run(Pipeline model) {
    Schema schema = model.schema();
    float[] values = new float[Math.min(MAX_ROWS, schema.samplesIn(SECONDS)) * schema.width()];
    Random noise = new Random(1);
    for (int i = 0; i < values.length; i++) {
      values[i] = 0.5f + 0.1f * noise.nextFloat();
    }
    StreamId stream = new StreamId("warm-up", "");
    try (Recognizer recognizer = model.recognizer(ResultJson::write, refusal -> {})) {
      recognizer.accept(new Packet(stream, 0, schema.rateHz(), schema.channels(), values));
      recognizer.end(stream);
    }
  }
}
