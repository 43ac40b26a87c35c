package io.kinestream.evaluation.plan;

import java.util.List;

/** One fold that tests everything and trains on nothing, for models that exist already. */
record AllTested() implements Split {
  @Override
  public String name() {
    return NONE;
  }

  @Override
  public String description() {
    return "Nothing is trained, and every recording is tested.";
  }

  @Override
  public List<Fold> folds(Corpus corpus, long seed) {
    return List.of(Fold.holdingOut(1, corpus, entry -> true));
  }
}
