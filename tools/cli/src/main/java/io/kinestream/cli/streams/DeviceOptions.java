package io.kinestream.cli.streams;

import static java.util.Objects.requireNonNull;

import io.kinestream.cli.common.TokenOption;
import io.kinestream.gateway.ServingNote;
import io.kinestream.gateway.access.OperatorToken;
import io.kinestream.gateway.topics.GatewayTopics;
import io.kinestream.jobs.cluster.KafkaOptions;
import io.kinestream.kafka.KafkaConnection;
import io.kinestream.local.EmbeddedBroker;
import io.kinestream.local.state.FolderLock;
import io.kinestream.models.InputException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How the {@code device} commands find a gateway's Kafka, token and address. */
final class DeviceOptions {
  @Option(
      names = "--state-dir",
      paramLabel = "DIR",
      description =
          "The state folder of serve or gateway, which tells the brokers, the token and the address.")
  private @Nullable Path stateDir;

  @Mixin private KafkaOptions kafka;

  /** The state folder's note, if a folder was given. */
  Optional<ServingNote> note() {
    return Optional.ofNullable(stateDir).map(ServingNote::readFrom);
  }

  OperatorToken token(TokenOption option) {
    return option
        .given()
        .or(
            () ->
                note()
                    .filter(ServingNote::keepsToken)
                    .map(
                        note ->
                            OperatorToken.readFrom(
                                ServingNote.tokenFileIn(requireNonNull(stateDir)))))
        .orElseThrow(
            () ->
                new InputException(
                    "Give the gateway's --token, or the --state-dir in which it made one."));
  }

  /**
   * Uses the gateway's Kafka. If that is the embedded broker and it is stopped, it runs meanwhile.
   */
  <T> T withKafka(Function<KafkaConnection, T> use) {
    Function<KafkaConnection, T> prepared =
        connection -> {
          GatewayTopics.create(connection);
          return use.apply(connection);
        };
    if (kafka.isGiven()) {
      return prepared.apply(kafka.connection());
    }
    if (stateDir == null) {
      throw new InputException("Give the gateway's --state-dir, or its --bootstrap-servers.");
    }
    ServingNote note = ServingNote.readFrom(stateDir);
    try (FolderLock idle = note.embedded() ? FolderLock.ifFree(stateDir) : null;
        EmbeddedBroker broker =
            idle == null ? null : EmbeddedBroker.start(0, stateDir.resolve("kafka"), Map.of())) {
      return prepared.apply(
          KafkaConnection.of(
              broker == null ? note.brokers() : broker.bootstrapServers(),
              null,
              note.topicPrefix()));
    }
  }
}
