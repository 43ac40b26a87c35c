package io.kinestream.gateway.http;

import io.kinestream.gateway.access.Caller;
import io.kinestream.gateway.formats.Bodies;
import io.kinestream.gateway.formats.Refused;
import io.kinestream.models.Reason;
import io.kinestream.web.http.Answer;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.thread.Scheduler;
import org.jspecify.annotations.Nullable;

/** Gathers a request's body as it comes, so that a slow client holds no thread. */
final class BodyReader implements Runnable {
  private final Request request;
  private final Caller caller;
  private final BodyMemory memory;
  private final Duration patience;
  private final Function<byte[], CompletableFuture<Answer>> use;
  private final CompletableFuture<Answer> answer = new CompletableFuture<>();
  private final ByteArrayOutputStream body = new ByteArrayOutputStream();
  private Scheduler.@Nullable Task deadline;

  private BodyReader(
      Request request,
      Caller caller,
      BodyMemory memory,
      Duration patience,
      Function<byte[], CompletableFuture<Answer>> use) {
    this.request = request;
    this.caller = caller;
    this.memory = memory;
    this.patience = patience;
    this.use = use;
  }

  /** Reads the body, and hands it to {@code use}, which must not keep it. */
  static CompletableFuture<Answer> read(
      Request request,
      Caller caller,
      BodyMemory memory,
      Duration patience,
      Function<byte[], CompletableFuture<Answer>> use) {
    Bodies.requireLength(request.getLength());
    String encoding = request.getHeaders().get("Content-Encoding");
    if (encoding != null
        && !Set.of("gzip", "x-gzip", "identity").contains(encoding.toLowerCase(Locale.ROOT))) {
      throw new Refused(Reason.UNSUPPORTED_ENCODING, "Content-Encoding may only be gzip.");
    }
    BodyReader reader = new BodyReader(request, caller, memory, patience, use);
    reader.run();
    return reader.answer;
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Both outcomes go to the answer.
  public void run() {
    try {
      if (!readAvailable()) {
        if (deadline == null) {
          deadline =
              request
                  .getComponents()
                  .getScheduler()
                  .schedule(() -> request.fail(new TimeoutException()), patience);
        }
        request.demand(this);
        return;
      }
      stopDeadline();
      // The callback must not hold this reader, or the body would stay until Kafka answers.
      CompletableFuture<Answer> outcome = answer;
      use.apply(body.toByteArray())
          .whenComplete(
              (done, failure) -> {
                if (failure == null) {
                  outcome.complete(done);
                } else {
                  outcome.completeExceptionally(failure);
                }
              });
    } catch (RuntimeException e) {
      stopDeadline();
      answer.completeExceptionally(e);
    }
    memory.giveBack(caller, body.size());
  }

  /** Takes what has come, and tells whether that was all. */
  private boolean readAvailable() {
    for (Content.Chunk chunk = request.read(); chunk != null; chunk = request.read()) {
      if (Content.Chunk.isFailure(chunk)) {
        throw chunk.getFailure() instanceof TimeoutException
            ? new Refused(
                Reason.TOO_SLOW, "The body did not arrive within " + patience.toSeconds() + " s.")
            : new Refused(Reason.MALFORMED, "The body was cut short.");
      }
      try {
        Bodies.requireLength((long) body.size() + chunk.remaining());
        memory.take(caller, chunk.remaining());
        body.writeBytes(BufferUtil.toArray(chunk.getByteBuffer()));
        if (chunk.isLast()) {
          return true;
        }
      } finally {
        chunk.release();
      }
    }
    return false;
  }

  private void stopDeadline() {
    if (deadline != null) {
      deadline.cancel();
    }
  }
}
