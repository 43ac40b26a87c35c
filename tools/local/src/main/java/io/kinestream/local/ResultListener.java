package io.kinestream.local;

import io.kinestream.kafka.TopicReader;
import io.kinestream.models.Result;
import io.kinestream.wire.results.ResultJson;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Hands results to a consumer as they are written, without waiting for their commit. */
public final class ResultListener implements AutoCloseable {
  private final CompletableFuture<?> reading;
  private volatile boolean closing;

  ResultListener(TopicReader reader, Consumer<Result> results) {
    Consumer<ConsumerRecord<byte[], byte[]>> records =
        record -> results.accept(ResultJson.read(record.value()));
    reading =
        CompletableFuture.runAsync(
            () -> {
              try (reader) {
                while (!closing) {
                  reader.poll(records);
                }
                reader.readToEnd(records);
              }
            },
            task -> new Thread(task, "kinestream-results").start());
  }

  /** Gives the results written so far, and stops. It throws whatever the consumer threw. */
  @Override
  public void close() {
    closing = true;
    reading.join();
  }
}
