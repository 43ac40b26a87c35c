package io.kinestream.models.ledger;

import io.kinestream.models.summary.Summary;
import java.io.Serializable;
import java.time.Instant;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/** The summaries that were given out before a job started. */
@FunctionalInterface
public interface EarlierSummaries extends Serializable {
  /** Gives the wanted subjects' summaries, each with when it was written, the later ones last. */
  void read(Predicate<String> subjects, BiConsumer<Summary, Instant> summaries);
}
