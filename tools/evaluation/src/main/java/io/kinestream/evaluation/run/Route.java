package io.kinestream.evaluation.run;

import io.kinestream.models.Packet;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.spi.Progress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The way that test recordings take to a model. It is given packets, and never labels. */
public interface Route extends AutoCloseable {
  /** The word for this route in {@code --via} and in metrics.json. */
  String name();

  /**
   * Recognises streams from their first packet to their last.
   *
   * @param modelFile the file that the pipeline was stored in
   * @return the CPU time that recognition took in nanoseconds, or NaN if it cannot be told
   */
  double recognize(
      Pipeline pipeline,
      Path modelFile,
      Map<StreamId, List<Packet>> streams,
      Consumer<Result> results,
      Progress progress);

  @Override
  default void close() {}
}
