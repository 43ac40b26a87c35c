package io.kinestream.gateway.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kinestream.gateway.formats.Refused;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AccessTest {
  private static final OperatorToken OPERATOR = new OperatorToken("the-operator's-token");
  private static final Tokens TOKENS = new Tokens(OPERATOR, subject -> 0);

  @Property(tries = 2000, seed = "5")
  void noChangeToATokenLeavesItGood(@ForAll long seed) {
    Random random = new Random(seed);
    String token = TOKENS.of("Zoë/1");
    assertThat(TOKENS.check(token).subject()).isEqualTo("Zoë/1");
    int at = random.nextInt(token.length());
    String changed =
        token.substring(0, at)
            + (char) (32 + random.nextInt(95))
            + token.substring(at + random.nextInt(2));
    if (!changed.equals(token)) {
      assertThatThrownBy(() -> TOKENS.check(changed))
          .isInstanceOfSatisfying(
              Refused.class, refused -> assertThat(refused.status()).isEqualTo(401));
    }
  }

  /** Phones keep their tokens. The signature was computed with Python's hmac module. */
  @Test
  void theFirstFormatOfTokenStaysGood() {
    assertThat(TOKENS.check("d1.cDAx.0.Pmp6CA-cTXLUPbUkqFsaklRU").subject()).isEqualTo("p01");
  }

  @Test
  void aTokenGetsItsBurstAndThenItsRate() {
    AtomicLong nanos = new AtomicLong();
    RateLimit limit = new RateLimit(2, 100, nanos::get);
    Caller device = new Caller("a");
    IntStream.range(0, 10).forEach(i -> limit.admit(device));
    assertThatThrownBy(() -> limit.admit(device)).hasMessageContaining("2 requests a second");
    limit.admit(new Caller("b"));
    nanos.addAndGet(500_000_000);
    limit.admit(device);
    assertThatThrownBy(() -> limit.admit(device)).isInstanceOf(Refused.class);
  }

  @Test
  void whatIsMadeAtTheFirstStartIsKeptAndPrivate(@TempDir Path folder) throws IOException {
    assertThat(OperatorToken.keptIn(folder.resolve("token")))
        .isEqualTo(OperatorToken.keptIn(folder.resolve("token")));
    String fingerprint = ServerCertificate.keptIn(folder, "192.0.2.1").fingerprint();
    assertThat(ServerCertificate.keptIn(folder, "192.0.2.1").fingerprint()).isEqualTo(fingerprint);
    assertThat(ServerCertificate.keptIn(folder, "192.0.2.2").fingerprint())
        .isNotEqualTo(fingerprint);
    for (String secret : List.of("token", "key.pem")) {
      assertThat(
              java.nio.file.attribute.PosixFilePermissions.toString(
                  Files.getPosixFilePermissions(folder.resolve(secret))))
          .isEqualTo("rw-------");
    }
  }

  @Test
  void aKeyOfAnotherCertificateIsNamed(@TempDir Path folder) {
    ServerCertificate.keptIn(folder.resolve("a"), "localhost");
    ServerCertificate.keptIn(folder.resolve("b"), "localhost");
    assertThatThrownBy(
            () ->
                ServerCertificate.read(
                    folder.resolve("a/certificate.pem"), folder.resolve("b/key.pem")))
        .hasMessageContaining("is not the key of");
    assertThatThrownBy(
            () -> ServerCertificate.read(folder.resolve("a/key.pem"), folder.resolve("a/key.pem")))
        .hasMessageContaining("holds no PEM certificate");
  }
}
