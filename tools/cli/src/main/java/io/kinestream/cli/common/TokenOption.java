package io.kinestream.cli.common;

import io.kinestream.gateway.ServingNote;
import io.kinestream.gateway.access.OperatorToken;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The operator's token: from the option, the environment, or the state folder, in that order. */
public final class TokenOption {
  private static final String VARIABLE = "KINESTREAM_TOKEN";

  @Option(
      names = "--token",
      paramLabel = "TOKEN",
      description =
          "The operator's token. "
              + VARIABLE
              + " gives it without showing it in lists of processes (default: the one made at the first start).")
  private @Nullable String token;

  /** The token that the user gave, if any. */
  public Optional<OperatorToken> given() {
    return Optional.ofNullable(token)
        .or(() -> Optional.ofNullable(System.getenv(VARIABLE)).filter(text -> !text.isEmpty()))
        .map(OperatorToken::new);
  }

  /** The given token, or else the one in a state folder, which is made if it is absent. */
  public OperatorToken givenOrKeptIn(Path stateDir, Consumer<String> lines) {
    return given()
        .orElseGet(
            () -> {
              Path file = ServingNote.tokenFileIn(stateDir);
              OperatorToken kept = OperatorToken.keptIn(file);
              lines.accept("The operator's token is in " + file + ".");
              return kept;
            });
  }
}
