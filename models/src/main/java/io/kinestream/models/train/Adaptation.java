package io.kinestream.models.train;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.Packet;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.recipe.LabelSpellings;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.signal.LabelTrack;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.store.StoredModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Adapts a model to a little labelled data, and finds out whether that makes it better. */
public final class Adaptation {
  private static final double BLOCK_SECONDS = 10;

  private final Pipeline base;
  private final Recipe recipe;
  private final Trainer trainer;
  private final Progress progress;
  private final List<Recording> recordings = new ArrayList<>();
  private final TrainingSet data;

  /**
   * Reads the data.
   *
   * @param variant the model's recipe, or a variant of it
   */
  public Adaptation(
      Pipeline base, List<Recording> given, Recipe variant, long seed, Progress progress) {
    this.base = base;
    this.progress = progress;
    trainer = new Trainer(seed, progress);
    Set<String> written = new TreeSet<>();
    for (Recording recording : given) {
      List<Packet> packets = new ArrayList<>();
      LabelTrack track = recording.read(packets::add);
      recordings.add(Recording.of(recording.stream(), packets, track));
      track.marks().forEach(mark -> written.add(mark.label()));
    }
    Schema schema = base.schema();
    recipe = withSpellings(variant, written);
    data =
        new TrainingSet(schema, TrainingSet.align(recordings, schema, recipe.labels(), progress));
    Trainer.requireLabels(data);
    Set<String> absent = new TreeSet<>();
    for (int label : base.stages().scorer().graph().labels()) {
      absent.add(schema.labels().get(label));
    }
    written.forEach(label -> absent.removeAll(recipe.labels().targetsOf(label)));
    if (!absent.isEmpty()) {
      progress.notice(
          "The data has no "
              + String.join(", ", absent)
              + ". Nothing shows whether adapting makes those worse, so record every activity that matters.");
    }
  }

  /** The recipe with a map that turns every written label into one of the model's. */
  private Recipe withSpellings(Recipe variant, Set<String> written) {
    List<String> labels = base.schema().labels();
    Map<String, String> spellings = LabelSpellings.find(written, variant.labels(), labels);
    Recipe spelt = variant.after(LabelSpellings.asMap(spellings));
    List<String> foreign =
        written.stream()
            .flatMap(label -> spelt.labels().targetsOf(label).stream())
            .filter(label -> !labels.contains(label))
            .distinct()
            .toList();
    if (!foreign.isEmpty()) {
      throw new InputException(
          "The model "
              + base.id()
              + " has no labels "
              + foreign
              + ", and adapting adds none. It has "
              + labels
              + ". Rename a label with --label-map '"
              + foreign.get(0)
              + "=LABEL', or leave it out with --label-map '"
              + foreign.get(0)
              + "='.");
    }
    if (!spellings.isEmpty()) {
      progress.notice(
          spellings.keySet().stream()
              .map(label -> label + " as " + String.join(" or ", spelt.labels().targetsOf(label)))
              .map(taken -> taken.endsWith(" as ") ? taken + "unlabelled" : taken)
              .collect(Collectors.joining(", ", "Took ", ". --label-map chooses otherwise.")));
    }
    return spelt;
  }

  /** The model adapted to all the data. */
  public StoredModel adapted() {
    return adaptedTo(data);
  }

  /** The old weights under the recipe. */
  public StoredModel unchanged() {
    StoredModel old = base.stored();
    return new StoredModel(recipe, old.schema(), old.provenance(), old.ranges(), old.weights());
  }

  /**
   * Holds back each third of the data in turn, adapts to the rest, and scores both models on it.
   */
  public HeldBackScore check() {
    Stretches stretches = new Stretches(data);
    HeldBackScore score = new HeldBackScore();
    Map<StreamId, LabelTrack> before = null;
    for (int fold = 0; fold < Stretches.FOLDS; fold++) {
      List<Stretches.Stretch> heldBack = stretches.heldBack(fold);
      if (heldBack.isEmpty()) {
        continue;
      }
      TrainingSet rest = stretches.without(fold);
      if (rest.segments().stream().allMatch(segment -> segment.runs().isEmpty())) {
        throw new InputException(
            "There are too few labelled samples to hold some back. Label a minute or more, or give --no-check.");
      }
      Map<StreamId, LabelTrack> after = answers(adaptedTo(rest));
      // Only now is it known that the old weights fit the recipe.
      before = before == null ? answers(unchanged()) : before;
      for (Stretches.Stretch stretch : heldBack) {
        StreamId stream = data.segments().get(stretch.segment()).stream();
        judge(
            stretch, requireNonNull(before.get(stream)), requireNonNull(after.get(stream)), score);
      }
    }
    return score;
  }

  private void judge(
      Stretches.Stretch stretch, LabelTrack before, LabelTrack after, HeldBackScore score) {
    long[] times = data.segments().get(stretch.segment()).frames().timesMicros();
    List<String> right = stretch.labels().stream().map(data.schema().labels()::get).toList();
    int block = data.schema().samplesIn(BLOCK_SECONDS);
    for (int from = stretch.judgedFrom(); from < stretch.to(); from += block) {
      long[] judged = Arrays.copyOfRange(times, from, Math.min(stretch.to(), from + block));
      score.addBlock(
          judged.length, countRight(judged, before, right), countRight(judged, after, right));
    }
  }

  private static int countRight(long[] times, LabelTrack answers, List<String> right) {
    return (int) Arrays.stream(times).mapToObj(answers::at).filter(right::contains).count();
  }

  /** What a model answers over time, with each recording streamed from its start. */
  private Map<StreamId, LabelTrack> answers(StoredModel model) {
    Map<StreamId, LabelTrack> answers = new HashMap<>();
    List<LabelTrack.Mark> marks = new ArrayList<>();
    Consumer<Result> collect =
        result -> {
          if (result instanceof Activity activity) {
            marks.add(new LabelTrack.Mark(activity.timeMicros(), activity.activity()));
          }
        };
    // Aligning the training data has reported any refusals.
    try (Recognizer recognizer = Pipeline.of(model).recognizer(collect, refusal -> {})) {
      for (Recording recording : recordings) {
        recording.read(recognizer::accept);
        recognizer.end(recording.stream());
        answers.put(recording.stream(), new LabelTrack(marks));
        marks.clear();
        progress.advance("Checking", answers.size(), recordings.size());
      }
    }
    return answers;
  }

  private StoredModel adaptedTo(TrainingSet some) {
    Trainer.requireLabels(some);
    StoredModel old = base.stored();
    StoredModel adapted =
        trainer.fit(
            some,
            recipe,
            old.ranges(),
            base.id(),
            (role, plan, training) -> plan.adapt(training, old.weightsOf(role)));
    if (adapted.weights().equals(old.weights())) {
      throw new InputException(
          old.isImported()
              ? "An imported network cannot be adapted here. Train it further where it came from."
              : "Recipe "
                  + recipe.name()
                  + " has no stage that can adapt. Train it on all the data instead.");
    }
    return adapted;
  }
}
