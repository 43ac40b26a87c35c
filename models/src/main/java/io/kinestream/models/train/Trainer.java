package io.kinestream.models.train;

import static java.util.Objects.requireNonNull;

import io.kinestream.models.InputException;
import io.kinestream.models.recipe.Recipe;
import io.kinestream.models.runtime.guard.SignalGuard;
import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Recording;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.spi.Progress;
import io.kinestream.models.spi.Weights;
import io.kinestream.models.spi.plan.Role;
import io.kinestream.models.spi.plan.StagePlan;
import io.kinestream.models.spi.plan.Stages;
import io.kinestream.models.spi.plan.Training;
import io.kinestream.models.store.Provenance;
import io.kinestream.models.store.StoredModel;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;

/** Trains a recipe's stages one after another. Everything is fitted on the given data alone. */
public final class Trainer {
  private final long seed;
  private final Progress progress;

  public Trainer(long seed, Progress progress) {
    this.seed = seed;
    this.progress = progress;
  }

  public StoredModel train(List<Recording> recordings, Recipe recipe) {
    return train(TrainingSet.of(recordings, recipe, progress), recipe, null);
  }

  /**
   * Trains on aligned data.
   *
   * @param earlier a model of the same data and seed, whose leading stages are kept as far as the
   *     two recipes agree, which makes a sweep over decoder settings cheap
   */
  public StoredModel train(TrainingSet data, Recipe recipe, @Nullable StoredModel earlier) {
    requireLabels(data);
    Weights ranges =
        recipe.anyOrientation()
            ? SignalGuard.fitAnyOrientation(data.schema(), data.segments())
            : SignalGuard.fit(data.schema(), data.segments());
    return fit(
        data,
        recipe,
        ranges,
        "",
        (role, plan, training) ->
            earlier != null && recipe.agreesUpTo(role, earlier.recipe())
                ? earlier.weightsOf(role)
                : plan.fit(training));
  }

  /** Gives the weights of one stage. */
  public interface Fitter {
    Weights fit(Role role, StagePlan plan, Training training);
  }

  /** Makes a model whose stages get their weights from a fitter. There may be no data. */
  public StoredModel fit(
      TrainingSet data, Recipe recipe, Weights ranges, String adaptedFrom, Fitter fitter) {

    recipe.plans().values().forEach(plan -> plan.check(data.schema()));
    SignalGuard guard = new SignalGuard(data.schema(), ranges);
    List<Segment> segments =
        data.segments().stream()
            .map(raw -> raw.withFrames(guard.clean(guard.start(), raw.frames())))
            .toList();
    Stages stages = new Stages(data.schema(), Map.of());
    Map<Role, Weights> weights = new EnumMap<>(Role.class);
    for (Map.Entry<Role, StagePlan> entry : recipe.plans().entrySet()) {
      Weights learnt =
          fitter.fit(
              entry.getKey(), entry.getValue(), new Training(segments, stages, seed, progress));
      weights.put(entry.getKey(), learnt);
      stages = stages.with(entry.getKey(), entry.getValue().load(stages, learnt));
    }
    List<String> subjects =
        segments.stream().map(segment -> segment.stream().subject()).distinct().sorted().toList();
    Provenance provenance =
        new Provenance(seed, subjects, digest(data.segments()), libraries(), adaptedFrom);
    return new StoredModel(recipe, data.schema(), provenance, ranges, weights);
  }

  static void requireLabels(TrainingSet data) {
    if (data.segments().stream().allMatch(segment -> segment.runs().isEmpty())) {
      throw new InputException("Training needs labelled samples, and the data has none.");
    }
  }

  private static String digest(List<Segment> segments) {
    MessageDigest digest = DigestUtils.getSha256Digest();
    for (Segment segment : segments) {
      Frames samples = segment.frames();
      ByteBuffer row = ByteBuffer.allocate(Float.BYTES * samples.width() + Integer.BYTES);
      for (int i = 0; i < samples.count(); i++) {
        row.clear()
            .putInt(segment.labels()[i])
            .asFloatBuffer()
            .put(samples.values(), i * samples.width(), samples.width());
        digest.update(row.array());
      }
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  private static Map<String, String> libraries() {
    Properties versions = new Properties();
    try (InputStream in = Trainer.class.getResourceAsStream("libraries.properties")) {
      versions.load(requireNonNull(in));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return versions.stringPropertyNames().stream()
        .collect(Collectors.toMap(name -> name, versions::getProperty));
  }
}
