package io.kinestream.local.state;

import io.kinestream.kafka.KafkaAdmin;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.models.InputException;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;

/**
 * The topic whose offsets a state folder holds. Offsets mean nothing in another topic, even one of
 * the same name, and resuming there would skip packets without a word.
 */
public record StateOrigin(String topic, String topicId) {
  private static final String FILE = "state.properties";
  private static final String FORMAT = "1";

  /** The samples topic of a connection, which must exist. */
  public static StateOrigin of(KafkaConnection kafka) {
    String topic = kafka.topics().samples();
    try (KafkaAdmin admin = new KafkaAdmin(kafka)) {
      return new StateOrigin(topic, admin.idOf(topic));
    }
  }

  /** Refuses a folder with checkpoints of another topic, and otherwise marks it as this one's. */
  public void claim(Path folder, boolean hasCheckpoints) {
    Path file = folder.resolve(FILE);
    Properties stored = new Properties();
    try {
      if (hasCheckpoints && Files.exists(file)) {
        try (Reader reader = Files.newBufferedReader(file)) {
          stored.load(reader);
        }
        check(stored, folder);
      } else {
        Files.writeString(
            file, "format=" + FORMAT + "\ntopic=" + topic + "\ntopic_id=" + topicId + "\n");
      }
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(file + " cannot be used: " + e, e);
    }
  }

  private void check(Properties stored, Path folder) {
    if (!FORMAT.equals(stored.getProperty("format"))) {
      throw new InputException(folder.resolve(FILE) + " is damaged, or from a newer Kinestream.");
    }
    String earlier = stored.getProperty("topic");
    if (!topicId.equals(stored.getProperty("topic_id"))) {
      throw new InputException(
          "The state in "
              + folder
              + " comes from the topic "
              + earlier
              + (topic.equals(earlier)
                  ? " on other brokers, or from before it was deleted"
                  : ", not " + topic)
              + ". Use the brokers and prefix of that run, or another --state-dir.");
    }
  }
}
