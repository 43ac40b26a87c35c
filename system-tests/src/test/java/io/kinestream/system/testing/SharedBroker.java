package io.kinestream.system.testing;

import io.kinestream.kafka.KafkaConnection;
import io.kinestream.local.EmbeddedBroker;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * One real broker for all the tests of a JVM, started when the first needs it. A test that restores
 * a stored savepoint, or needs other settings, starts one of its own.
 */
public final class SharedBroker {
  private static final EmbeddedBroker BROKER = EmbeddedBroker.start();
  private static final Set<String> TAKEN = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(BROKER::close));
  }

  private SharedBroker() {}

  /** A connection to topics that no other test uses. They do not exist yet. */
  public static KafkaConnection topics(String prefix) {
    if (!TAKEN.add(prefix)) {
      throw new IllegalArgumentException("Another test has the topic prefix " + prefix + ".");
    }
    return BROKER.connection().withPrefix(prefix);
  }

  public static String bootstrapServers() {
    return BROKER.bootstrapServers();
  }
}
