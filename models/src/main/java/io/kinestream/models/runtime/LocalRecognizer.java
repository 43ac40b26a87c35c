package io.kinestream.models.runtime;

import io.kinestream.models.Packet;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Refusal;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.align.Aligner;
import io.kinestream.models.runtime.align.AlignmentState;
import io.kinestream.models.signal.Frames;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs a pipeline's steps on the caller's thread, with the streams' state in a map. */
final class LocalRecognizer implements Recognizer {
  private static final int BATCH_WINDOWS = 256;

  private final Pipeline pipeline;
  private final Consumer<Result> results;
  private final Aligner.Output aligned;
  private final ScoreBatch activities;
  private final @Nullable ScoreBatch intents;
  private final Map<StreamId, Memory> streams = new LinkedHashMap<>();

  private record Memory(
      AlignmentState alignment, StepState window, StepState decoder, StepState gait) {
    Memory() {
      this(new AlignmentState(), new StepState(), new StepState(), new StepState());
    }
  }

  LocalRecognizer(Pipeline pipeline, Consumer<Result> results, Consumer<Refusal> refusals) {
    this.pipeline = pipeline;
    this.results = results;
    activities = pipeline.activityBatch(BATCH_WINDOWS);
    intents = pipeline.hasIntents() ? pipeline.intentBatch(BATCH_WINDOWS) : null;
    aligned =
        new Aligner.Output() {
          @Override
          public void samples(StreamId stream, int timeline, boolean fresh, Frames samples) {
            window(new Slice(stream, timeline, fresh, samples));
          }

          @Override
          public void refused(Refusal refusal) {
            refusals.accept(refusal);
          }
        };
  }

  @Override
  public void accept(Packet packet) {
    pipeline.aligner().accept(memory(packet.stream()).alignment, packet, aligned);
  }

  @Override
  public void flush() {
    activities.flush(this::decode);
    if (intents != null) {
      intents.flush(slice -> pipeline.answerIntents(slice, results));
    }
  }

  @Override
  public void end(StreamId stream) {
    pipeline.aligner().release(memory(stream).alignment, stream, aligned);
    flush();
    streams.remove(stream);
  }

  @Override
  public void close() {
    try (activities;
        intents) {
      List.copyOf(streams.keySet()).forEach(this::end);
    }
  }

  private Memory memory(StreamId stream) {
    return streams.computeIfAbsent(stream, id -> new Memory());
  }

  private void window(Slice samples) {
    Slice slice = pipeline.window(memory(samples.stream()).window, samples);
    if (!slice.isEmpty()) {
      activities.add(slice);
    }
    if (activities.isFull()) {
      activities.flush(this::decode);
    }
  }

  private void decode(Slice scored) {
    Memory memory = memory(scored.stream());
    Slice decided = pipeline.decode(memory.decoder, scored, results);
    if (intents != null) {
      Slice events = pipeline.detectGait(memory.gait, decided);
      if (!events.isEmpty()) {
        intents.add(events);
      }
      if (intents.isFull()) {
        intents.flush(slice -> pipeline.answerIntents(slice, results));
      }
    }
  }
}
