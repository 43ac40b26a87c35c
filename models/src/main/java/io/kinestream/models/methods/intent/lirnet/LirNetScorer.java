package io.kinestream.models.methods.intent.lirnet;

import io.kinestream.models.math.dl4j.NetworkScorer;
import io.kinestream.models.math.dl4j.Standardizer;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.StateGraph;
import java.util.function.Supplier;

/** A trained network of spectrograms, whose layers {@link ActivationMap} can look into. */
record LirNetScorer(
    StateGraph graph, Standardizer standardizer, ImageLayers layers, Supplier<LirNet> networks)
    implements Scorer {
  @Override
  public Session open() {
    return new NetworkScorer(graph, standardizer, largestBatch(), () -> networks.get()::output)
        .open();
  }
}
