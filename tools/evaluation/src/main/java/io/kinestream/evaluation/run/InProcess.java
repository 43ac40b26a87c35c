package io.kinestream.evaluation.run;

import io.kinestream.models.Packet;
import io.kinestream.models.Recognizer;
import io.kinestream.models.Refusal;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.runtime.Pipeline;
import io.kinestream.models.spi.Progress;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Recognises on the caller's thread. */
public final class InProcess implements Route {
  public static final String NAME = "process";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public double recognize(
      Pipeline pipeline,
      Path modelFile,
      Map<StreamId, List<Packet>> streams,
      Consumer<Result> results,
      Progress progress) {
    List<Refusal> refusals = new ArrayList<>();
    long nanos;
    try (Recognizer recognizer = pipeline.recognizer(results, refusals::add)) {
      long start = cpuNanos();
      int done = 0;
      for (Map.Entry<StreamId, List<Packet>> stream : streams.entrySet()) {
        stream.getValue().forEach(recognizer::accept);
        recognizer.end(stream.getKey());
        progress.advance("Recognising", ++done, streams.size());
      }
      nanos = cpuNanos() - start;
    }
    if (!refusals.isEmpty()) {
      progress.notice(refusals.size() + " test packets were refused. " + refusals.get(0).detail());
    }
    return (double) nanos;
  }

  static long cpuNanos() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }
}
