package io.kinestream.models.methods.intent.lirnet;

import io.kinestream.models.methods.intent.features.GaitFrontEnd;
import org.deeplearning4j.nn.conf.ComputationGraphConfiguration;

/** The layers of a network whose inputs are a gait event's spectrograms, and perhaps its mode. */
public interface ImageLayers {
  /** Whether the graph has the current activity as its second input. */
  boolean modeSpecific();

  double learningRate();

  ComputationGraphConfiguration build(GaitFrontEnd frontEnd, long seed);

  /** The count of weights. */
  default long size(GaitFrontEnd frontEnd) {
    return build(frontEnd, 0).getVertices().values().stream()
        .mapToLong(vertex -> vertex.numParams(true))
        .sum();
  }
}
