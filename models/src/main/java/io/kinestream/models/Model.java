package io.kinestream.models;

import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.store.ReadyModel;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** A trained model. It is immutable, and threads may share it. */
public final class Model {
  private final Pipeline pipeline;

  private Model(Pipeline pipeline) {
    this.pipeline = pipeline;
  }

  /**
   * Reads a file written by {@code kinestream train}, or by {@code kinestream import} if
   * kinestream-onnx is on the class path. If there is no such file, the bare name of a {@linkplain
   * #readyMade ready-made model} gives that model.
   *
   * @throws InputException if it is missing, damaged or of a newer format
   */
  public static Model load(Path file) {
    return new Model(Pipeline.load(file));
  }

  /**
   * Gives a model that comes with Kinestream: {@code everyday} or {@code thigh}.
   *
   * @throws InputException if there is none of that name
   */
  public static Model readyMade(String name) {
    return new Model(Pipeline.load(ReadyModel.require(name)));
  }

  /**
   * The same model, whose activities carry {@linkplain Activity#probabilities() every label's
   * probability}.
   */
  public Model withProbabilities() {
    return new Model(pipeline.withProbabilities());
  }

  /** The name that results carry: the recipe's, then a digest of the file's content. */
  public String id() {
    return pipeline.id();
  }

  public List<String> channels() {
    return pipeline.schema().channels();
  }

  public double rateHz() {
    return pipeline.schema().rateHz();
  }

  public List<String> labels() {
    return pipeline.schema().labels();
  }

  /** Starts a recogniser, which calls both consumers on the caller's thread. */
  public Recognizer recognizer(Consumer<Result> results, Consumer<Refusal> refusals) {
    return pipeline.recognizer(results, refusals);
  }
}
