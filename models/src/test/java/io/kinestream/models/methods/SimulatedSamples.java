package io.kinestream.models.methods;

import io.kinestream.models.Packet;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Result;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Simulated samples for the tests of the neural and intent methods. */
public final class SimulatedSamples {
  private SimulatedSamples() {}

  /** Gives a channel's value at a row. */
  public interface Source {
    double at(int row, int channel);
  }

  public static Frames frames(int width, int rows, double rateHz, Source source) {
    Frames.Builder samples = new Frames.Builder(width, rows);
    for (int row = 0; row < rows; row++) {
      int offset = samples.add(Math.round(row * 1e6 / rateHz), 0);
      for (int channel = 0; channel < width; channel++) {
        samples.values()[offset + channel] = (float) source.at(row, channel);
      }
    }
    return samples.build();
  }

  /** The same samples in pieces of 1 to {@code longest} rows. */
  public static List<Frames> pieces(Frames whole, int longest, Random random) {
    List<Frames> pieces = new ArrayList<>();
    int from = 0;
    while (from < whole.count()) {
      int to = Math.min(whole.count(), from + 1 + random.nextInt(longest));
      pieces.add(
          new Frames(
              whole.width(),
              to - from,
              Arrays.copyOfRange(whole.timesMicros(), from, to),
              Arrays.copyOfRange(whole.quality(), from, to),
              Arrays.copyOfRange(whole.values(), from * whole.width(), to * whole.width())));
      from = to;
    }
    return pieces;
  }

  public static Schema schema(int channels, double rateHz, String... labels) {
    return new Schema(
        IntStream.range(0, channels).mapToObj(channel -> "c" + channel).toList(),
        rateHz,
        List.of(labels));
  }

  /** The results of a model for some samples. */
  public static List<Result> recognize(Pipeline pipeline, Segment segment) {
    List<Result> results = new ArrayList<>();
    Schema schema = pipeline.schema();
    try (Recognizer recognizer =
        pipeline.recognizer(
            results::add,
            refusal -> {
              throw new AssertionError(refusal.detail());
            })) {
      for (Frames piece : pieces(segment.frames(), 200, new Random(1))) {
        recognizer.accept(
            new Packet(
                segment.stream(),
                piece.timesMicros()[0],
                schema.rateHz(),
                schema.channels(),
                schema.width(),
                piece.values(),
                null));
      }
    }
    return results;
  }
}
