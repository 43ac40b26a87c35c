package io.kinestream.models.deployment;

import java.io.Serializable;

/** Where a job finds its deployments and their files, and leaves its answers. */
public interface DeploymentStore extends Serializable {
  /** Everything deployed so far. */
  DeploymentTable read();

  Client connect();

  /** One subtask's connection, for one thread. */
  interface Client extends AutoCloseable {
    /**
     * A file's bytes. Any failure but the one below may pass, and the caller tries again.
     *
     * @throws InputException if the store does not hold the whole file
     */
    byte[] fetch(DeployedFile file);

    void answer(Receipt receipt);

    @Override
    void close();
  }
}
