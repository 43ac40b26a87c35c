package io.kinestream.models;

/**
 * Recognises any number of streams in this process, with the results of the Flink job. It is not
 * thread-safe. It scores windows in batches, so a result may be held back until {@link #flush()}.
 */
public interface Recognizer extends AutoCloseable {
  void accept(Packet packet);

  /** Gives the results of every sample so far, but for samples that wait behind a hole. */
  void flush();

  /** Gives a stream's remaining results and forgets the stream. */
  void end(StreamId stream);

  /** Ends every stream and frees the networks. */
  @Override
  void close();
}
