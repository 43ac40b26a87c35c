package io.kinestream.models.intent;

import io.kinestream.models.network.NetworkScorer;
import io.kinestream.models.network.Standardizer;
import io.kinestream.models.stage.Scorer;
import io.kinestream.models.stage.StateGraph;
import java.util.function.Supplier;

/** A trained LIR-Net, whose layers {@link ActivationMap} can look into. */
record LirNetScorer(StateGraph graph, Standardizer standardizer, Supplier<LirNet> networks)
    implements Scorer {
  @Override
  public Session open() {
    return new NetworkScorer(graph, standardizer, largestBatch(), () -> networks.get()::output)
        .open();
  }
}
