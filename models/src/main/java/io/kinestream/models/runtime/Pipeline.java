package io.kinestream.models.runtime;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.InputException;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Refusal;
import io.kinestream.models.Result;
import io.kinestream.models.calibration.Correction;
import io.kinestream.models.falls.FallDetector;
import io.kinestream.models.falls.FallNetwork;
import io.kinestream.models.measure.Measure;
import io.kinestream.models.measures.MovementMeter;
import io.kinestream.models.runtime.align.Aligner;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.Scorer;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.store.ModelFile;
import io.kinestream.models.store.ReadyModel;
import io.kinestream.models.store.StoredModel;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A model ready to run: its aligner, and its work at each {@link Step}. It is immutable. */
public final class Pipeline {
  private final String id;
  private final StoredModel stored;
  private final Stages stages;
  private final Aligner aligner;
  private final UnaryOperator<Measure> variant;
  private final Map<Step, StepWork> steps = new EnumMap<>(Step.class);

  /** Made once, since an operator asks for it at every slice. */
  private volatile @Nullable Pipeline withProbabilities;

  private Pipeline(ModelFile.Identified model) {
    id = model.id();
    stored = model.model();
    stages = stored.loadStages();
    aligner = new Aligner(stored.schema());
    variant = UnaryOperator.identity();
    Meters meters = new Meters(stored.schema(), variant);
    for (Step step : stages.has(Role.INTENT_SCORER) ? Step.ALL : Step.TO_ACTIVITIES) {
      steps.put(
          step,
          switch (step) {
            case WINDOWS -> new WindowStep(stored, stages, meters);
            case ACTIVITY_MODEL ->
                new StepWork.Scoring(
                    stages.scorer(), stages.frontEnd().width(), slice -> !slice.isEmpty());
            case DECODER -> new DecoderStep(model, stages, meters, false);
            case GAIT -> new GaitStep(stages.intentFrontEnd());
            case INTENT_MODEL ->
                new StepWork.Scoring(
                    stages.intentScorer(), stages.intentFrontEnd().width(), Slice::hasEvents);
            case INTENTS -> new IntentStep(model, stages);
          });
    }
  }

  private Pipeline(Pipeline other, UnaryOperator<Measure> change) {
    variant = measure -> change.apply(other.variant.apply(measure));
    id = other.id;
    stored = other.stored;
    stages = other.stages;
    aligner = other.aligner;
    steps.putAll(other.steps);
    steps.put(Step.WINDOWS, new WindowStep(stored, stages, new Meters(stored.schema(), variant)));
  }

  /** The same model for a device whose calibration is known, and so need not be learnt. */
  public Pipeline calibrated(Correction calibration) {
    return new Pipeline(
        this,
        measure -> measure instanceof MovementMeter meter ? meter.with(calibration) : measure);
  }

  /** The same model with another network for falls. */
  public Pipeline withFalls(FallNetwork network) {
    return new Pipeline(
        this,
        measure ->
            measure instanceof FallDetector falls
                ? new FallDetector(falls.toG(), network)
                : measure);
  }

  /** The same model with no detector, against which the cost of alerts is measured. */
  public Pipeline withoutFalls() {
    return new Pipeline(this, measure -> measure instanceof FallDetector ? null : measure);
  }

  /** The same model, whose activities carry every label's probability. */
  public Pipeline withProbabilities() {
    Pipeline made = withProbabilities;
    if (made == null) {
      made = new Pipeline(this, UnaryOperator.identity());
      Meters meters = new Meters(stored.schema(), variant);
      made.steps.put(
          Step.DECODER,
          new DecoderStep(new ModelFile.Identified(id, stored), stages, meters, true));
      withProbabilities = made;
    }
    return made;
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
    return has(Step.INTENTS);
  }

  public Recognizer recognizer(Consumer<Result> results, Consumer<Refusal> refusals) {
    return new LocalRecognizer(this, results, refusals);
  }

  public Aligner aligner() {
    return aligner;
  }

  /** Whether the model has a step at all. */
  public boolean has(Step step) {
    return steps.containsKey(step);
  }

  /** Whether a step has anything to do with a slice. If not, the slice passes it as it is. */
  public boolean concerns(Step step, Slice slice) {
    StepWork work = steps.get(step);
    return work != null && work.concerns(slice);
  }

  /** Takes a slice through a step that does not score, and returns it for the next. */
  public Slice run(Step step, StepState state, Slice slice, Consumer<Result> results) {
    return ((StepWork.Single) requireNonNull(steps.get(step))).apply(state, slice, results);
  }

  /** Opens a batch for a step that scores. */
  public ScoreBatch batch(Step step, int maxWindows) {
    return new ScoreBatch(scorer(step), scoring(step).featureWidth(), maxWindows);
  }

  public Scorer scorer(Step step) {
    return scoring(step).scorer();
  }

  private StepWork.Scoring scoring(Step step) {
    return (StepWork.Scoring) requireNonNull(steps.get(step));
  }
}
