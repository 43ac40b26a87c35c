package io.kinestream.gateway.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.models.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The secret that opens everything, and that signs devices' tokens. It never prints itself. */
public record OperatorToken(String text) {
  /** A holder of a device's token could guess a shorter one offline, from the signature. */
  private static final int STRONG_LENGTH = 20;

  private static final String ALGORITHM = "HmacSHA256";
  private static final int SIGNATURE_BYTES = 18;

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

  /** A token that opens the dashboard and nothing else, and so may be printed in a link. */
  public String forDashboard() {
    return sign("dashboard");
  }

  String sign(String claim) {
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(text.getBytes(UTF_8), ALGORITHM));
      return Base64.getUrlEncoder()
          .withoutPadding()
          .encodeToString(Arrays.copyOf(mac.doFinal(claim.getBytes(UTF_8)), SIGNATURE_BYTES));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("This Java has no " + ALGORITHM + ".", e);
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
