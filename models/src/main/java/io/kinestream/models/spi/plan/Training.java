package io.kinestream.models.spi.plan;

import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Progress;
import java.util.List;

/**
 * What a stage learns from.
 *
 * @param segments finite samples at the model's rate and channels
 * @param stages the schema and the stages already trained
 */
public record Training(List<Segment> segments, Stages stages, long seed, Progress progress) {
  public Schema schema() {
    return stages.schema();
  }

  /** Computes the front end's windows of every segment. */
  public List<Segment> windows() {
    return segments.stream().map(stages.frontEnd()::windows).toList();
  }
}
