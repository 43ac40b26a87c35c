package io.kinestream.models.runtime;

import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.Intent;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Refusal;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import io.kinestream.models.runtime.align.Aligner;
import io.kinestream.models.runtime.guard.SignalGuard;
import io.kinestream.models.runtime.movement.MovementMeter;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Quality;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.Decision;
import io.kinestream.models.spi.Decoder;
import io.kinestream.models.spi.FrontEnd;
import io.kinestream.models.spi.GaitEvent;
import io.kinestream.models.spi.IntentFrontEnd;
import io.kinestream.models.spi.StageState;
import io.kinestream.models.spi.TransitionRecognizer;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.store.ReadyModel;
import io.kinestream.models.store.StoredModel;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A model as the steps that run it. In order: {@link #aligner}, {@link #window}, {@link
 * #activityBatch}, {@link #decode}, and if it has intents, {@link #detectGait}, {@link
 * #intentBatch}, {@link #answerIntents}. It is immutable.
 */
public final class Pipeline {
  private final String id;
  private final StoredModel stored;
  private final Stages stages;
  private final Aligner aligner;
  private final SignalGuard guard;
  private final @Nullable MovementMeter meter;
  private final FrontEnd frontEnd;
  private final Decoder decoder;
  private final TransitionRecognizer transitions;
  private final boolean hasIntents;
  private final List<String> labels;

  private Pipeline(ModelFile.Identified model) {
    id = model.id();
    stored = model.model();
    Stages loaded = new Stages(stored.schema(), Map.of());
    for (Map.Entry<Role, StagePlan> plan : stored.recipe().plans().entrySet()) {
      loaded =
          loaded.with(plan.getKey(), plan.getValue().load(loaded, stored.weightsOf(plan.getKey())));
    }
    stages = loaded;
    aligner = new Aligner(stored.schema());
    guard = new SignalGuard(stored.schema(), stored.ranges());
    meter = MovementMeter.of(stored.schema());
    frontEnd = stages.frontEnd();
    decoder = stages.decoder();
    transitions = stages.transitions();
    hasIntents = stages.has(Role.INTENT_SCORER);
    labels = stored.schema().labels();
    if (Arrays.stream(stages.scorer().graph().labels())
        .anyMatch(label -> label < 0 || label >= labels.size())) {
      throw new InputException("Its states name labels that it does not have.");
    }
  }

  public static Pipeline of(StoredModel model) {
    return new Pipeline(ModelFile.identify(model));
  }

  /** Reads a model file, or the ready-made model of that name if there is no such file. */
  public static Pipeline load(Path file) {
    return ReadyModel.insteadOf(file)
        .map(Pipeline::load)
        .orElseGet(() -> checked(ModelFile.read(file), file.toString()));
  }

  public static Pipeline load(ReadyModel model) {
    return checked(model.read(), model.key());
  }

  /** Reads a model from a stream, which messages call by the given name. */
  public static Pipeline load(InputStream in, String name) {
    return checked(ModelFile.read(in, name), name);
  }

  private static Pipeline checked(ModelFile.Identified model, String name) {
    try {
      return new Pipeline(model);
    } catch (RuntimeException e) {
      String cause =
          e instanceof InputException ? e.getMessage() : "its weights do not fit its recipe.";
      throw new InputException("The model " + name + " cannot be used: " + cause, e);
    }
  }

  public String id() {
    return id;
  }

  public StoredModel stored() {
    return stored;
  }

  public Schema schema() {
    return stored.schema();
  }

  public Stages stages() {
    return stages;
  }

  public boolean hasIntents() {
    return hasIntents;
  }

  public Recognizer recognizer(Consumer<Result> results, Consumer<Refusal> refusals) {
    return new LocalRecognizer(this, results, refusals);
  }

  public Aligner aligner() {
    return aligner;
  }

  /** Repairs bad values, makes windows and measures movement. */
  public Slice window(StepState state, Slice slice) {
    Frames samples = guard.clean(state.of(slice, 0, guard), slice.samples());
    int expected = (int) Math.round(samples.count() / (frontEnd.hopSeconds() * schema().rateHz()));
    Frames.Builder windows = new Frames.Builder(frontEnd.width(), expected);
    frontEnd.push(state.of(slice, 1, frontEnd), samples, windows);
    Frames made = windows.build();
    Frames movement =
        meter == null
            ? Frames.NONE
            : meter.measure(state.ofMovement(slice, meter), slice.samples(), made);
    return slice.with(hasIntents ? samples : Frames.NONE, made, movement);
  }

  public ScoreBatch activityBatch(int maxWindows) {
    return new ScoreBatch(stages.scorer(), frontEnd.width(), maxWindows);
  }

  /** Gives the activities and transitions of scored windows. */
  public Slice decode(StepState state, Slice slice, Consumer<Result> results) {
    StageState beliefs = state.of(slice, 0, decoder);
    StageState changes = state.of(slice, 1, transitions);
    StageState unanswered =
        meter == null ? null : state.ofMovement(slice, MovementMeter.UNANSWERED);
    Frames scores = slice.windows();
    List<Decision> decisions = new ArrayList<>(scores.count());
    for (int row = 0; row < scores.count(); row++) {
      Decision decision = decoder.decode(beliefs, scores, row);
      if (unanswered != null && row < slice.movement().count()) {
        MovementMeter.collect(unanswered, slice.movement(), row);
      }
      if (decision != null) {
        decisions.add(decision);
        short quality = scores.quality()[row];
        results.accept(
            activity(
                slice.stream(),
                decision,
                quality,
                unanswered == null ? null : MovementMeter.take(unanswered, quality)));
      }
      TransitionRecognizer.Change change = transitions.observe(changes, scores, row, decision);
      if (change != null) {
        results.accept(transition(slice.stream(), change, scores.timesMicros()[row]));
      }
    }
    return new Slice(
        slice.stream(),
        slice.timeline(),
        slice.fresh(),
        slice.samples(),
        scores,
        decisions,
        List.of());
  }

  private Activity activity(
      StreamId stream, Decision decision, short quality, Activity.@Nullable Movement movement) {
    boolean known = decision.confidence() >= stored.recipe().unknownBelow();
    return new Activity(
        stream,
        id,
        decision.timeMicros(),
        known ? labels.get(decision.label()) : Activity.UNKNOWN,
        decision.confidence(),
        known && !decision.unit().isEmpty() ? decision.unit() : null,
        Quality.words(quality),
        movement);
  }

  private Transition transition(
      StreamId stream, TransitionRecognizer.Change change, long timeMicros) {
    return new Transition(
        stream,
        id,
        timeMicros,
        labels.get(change.from()),
        labels.get(change.to()),
        change.onsetMicros(),
        change.confidence());
  }

  /** Finds gait events and makes a window for each. */
  public Slice detectGait(StepState state, Slice slice) {
    IntentFrontEnd gait = stages.intentFrontEnd();
    Frames.Builder windows = new Frames.Builder(gait.width(), 1);
    List<GaitEvent> events = new ArrayList<>();
    gait.push(state.of(slice, 0, gait), slice.samples(), slice.decisions(), windows, events);
    return new Slice(
        slice.stream(), slice.timeline(), false, Frames.NONE, windows.build(), List.of(), events);
  }

  public ScoreBatch intentBatch(int maxWindows) {
    return new ScoreBatch(stages.intentScorer(), stages.intentFrontEnd().width(), maxWindows);
  }

  /** Gives the intent at each scored gait event. */
  public void answerIntents(Slice slice, Consumer<Result> results) {
    IntentFrontEnd gait = stages.intentFrontEnd();
    int[] stateLabels = stages.intentScorer().graph().labels();
    Frames scores = slice.windows();
    for (int row = 0; row < scores.count(); row++) {
      int best = 0;
      for (int state = 1; state < stateLabels.length; state++) {
        best = scores.value(row, state) > scores.value(row, best) ? state : best;
      }
      double total = 0;
      for (int state = 0; state < stateLabels.length; state++) {
        total += Math.exp(scores.value(row, state) - scores.value(row, best));
      }
      GaitEvent event = slice.events().get(row);
      results.accept(
          new Intent(
              slice.stream(),
              id,
              scores.timesMicros()[row],
              event.event(),
              gait.side(event),
              labels.get(stateLabels[best]),
              1 / total,
              gait.horizon()));
    }
  }
}
