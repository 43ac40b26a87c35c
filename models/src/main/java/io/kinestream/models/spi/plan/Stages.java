package io.kinestream.models.spi.plan;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.InputException;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.Decoder;
import io.kinestream.models.spi.FrontEnd;
import io.kinestream.models.spi.IntentFrontEnd;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.Stage;
import io.kinestream.models.spi.TransitionRecognizer;
import java.util.HashMap;
import java.util.Map;

/** A model's schema and its stages; during training and loading, those that exist so far. */
public record Stages(Schema schema, Map<Role, Stage> byRole) {
  public Stages {
    byRole = Map.copyOf(byRole);
  }

  public Stages with(Role role, Stage stage) {
    Map<Role, Stage> more = new HashMap<>(byRole);
    more.put(role, stage);
    return new Stages(schema, more);
  }

  public boolean has(Role role) {
    return byRole.containsKey(role);
  }

  /** The stage in a role, for a later stage that works only with that type of it. */
  public <T extends Stage> T get(Role role, Class<T> type) {
    Stage stage = byRole.get(role);
    if (!type.isInstance(stage)) {
      throw new InputException(
          "The recipe's stages do not go together: its "
              + role.key()
              + " must be a "
              + type.getSimpleName()
              + ".");
    }
    return type.cast(requireNonNull(stage));
  }

  public FrontEnd frontEnd() {
    return get(Role.FRONT_END, FrontEnd.class);
  }

  public Scorer scorer() {
    return get(Role.SCORER, Scorer.class);
  }

  public Decoder decoder() {
    return get(Role.DECODER, Decoder.class);
  }

  public TransitionRecognizer transitions() {
    return get(Role.TRANSITIONS, TransitionRecognizer.class);
  }

  public IntentFrontEnd intentFrontEnd() {
    return get(Role.INTENT_FRONT_END, IntentFrontEnd.class);
  }

  /** The intent scorer, whose scores are log probabilities up to a constant. */
  public Scorer intentScorer() {
    return get(Role.INTENT_SCORER, Scorer.class);
  }
}
