package io.kinestream.models.runtime;

import io.kinestream.models.Packet;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Refusal;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.align.Aligner;
import io.kinestream.models.runtime.align.AlignmentState;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Aligns packets and runs every step on the caller's thread. */
final class LocalRecognizer implements Recognizer {
  private final Aligner aligner;
  private final StepChain steps;
  private final Aligner.Output aligned;
  private final Map<StreamId, AlignmentState> streams = new LinkedHashMap<>();

  LocalRecognizer(Pipeline pipeline, Consumer<Result> results, Consumer<Refusal> refusals) {
    aligner = pipeline.aligner();
    steps = new StepChain(pipeline, Step.ALL, StepChain.BATCH_WINDOWS, results, slice -> {});
    aligned = new AlignedSlices(steps, refusals);
  }

  @Override
  public void accept(Packet packet) {
    aligner.accept(alignmentOf(packet.stream()), packet, aligned);
  }

  @Override
  public void flush() {
    steps.flush();
  }

  @Override
  public void end(StreamId stream) {
    aligner.release(alignmentOf(stream), stream, aligned);
    flush();
    streams.remove(stream);
    steps.forget(stream);
  }

  @Override
  public void close() {
    try (steps) {
      List.copyOf(streams.keySet()).forEach(this::end);
    }
  }

  private AlignmentState alignmentOf(StreamId stream) {
    return streams.computeIfAbsent(stream, id -> new AlignmentState());
  }
}
