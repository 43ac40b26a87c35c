package io.kinestream.models.math.hmm;

import java.util.List;

/** Models and the mixtures that their states share. */
public record HmmSet(List<Hmm> models, Mixtures mixtures) {
  public HmmSet {
    models = List.copyOf(models);
  }
}
