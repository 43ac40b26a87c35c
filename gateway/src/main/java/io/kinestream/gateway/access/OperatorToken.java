package io.kinestream.gateway.access;

import io.kinestream.models.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;

/** The secret that opens everything, and that signs devices' tokens. It never prints itself. */
public record OperatorToken(String text) {
  /** A holder of a device's token could guess a shorter one offline, from the signature. */
  private static final int STRONG_LENGTH = 20;

  public OperatorToken {
    if (!text.matches("[!-~]{1,512}")) {
      throw new InputException("A token is 1 to 512 printable ASCII characters, with no spaces.");
    }
  }

  /** The token in a file, which is made with a random one if it is absent. */
  public static OperatorToken keptIn(Path file) {
    if (!Files.exists(file)) {
      byte[] random = new byte[24];
      new SecureRandom().nextBytes(random);
      SecretFiles.write(file, HexFormat.of().formatHex(random) + "\n");
    }
    return readFrom(file);
  }

  public static OperatorToken readFrom(Path file) {
    String text = SecretFiles.read(file).strip();
    try {
      return new OperatorToken(text);
    } catch (InputException e) {
      throw new InputException(file + " does not hold a token. " + e.getMessage(), e);
    }
  }

  public boolean isWeak() {
    return text.length() < STRONG_LENGTH;
  }

  @Override
  public String toString() {
    return "the operator's token";
  }
}
