package io.kinestream.gateway.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.gateway.formats.Bodies;
import io.kinestream.gateway.formats.Refused;
import io.kinestream.models.Reason;
import io.kinestream.web.http.Bearer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Base64;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/**
 * Makes and checks tokens. A device's token is its subject and a generation, signed with the
 * operator's token, so every copy of the gateway can check it with no list of tokens. Revoking a
 * subject's token raises the least generation that is accepted for it.
 */
public final class Tokens {
  private static final String ALGORITHM = "HmacSHA256";
  private static final int SIGNATURE_BYTES = 18;
  private static final Pattern DEVICE =
      Pattern.compile("d1\\.([\\w-]{1,1400})\\.(\\d{1,18})\\.[\\w-]+");
  private static final Base64.Encoder BASE64 = Base64.getUrlEncoder().withoutPadding();

  private final String operator;
  private final ToLongFunction<String> generations;

  /** Takes the operator's token, and the least accepted generation of each subject. */
  public Tokens(OperatorToken operator, ToLongFunction<String> generations) {
    this.operator = operator.text();
    this.generations = generations;
  }

  /** The subject's token, which stays the same until it is revoked. */
  public String of(String subject) {
    return sign(Bodies.name("subject", subject), generations.applyAsLong(subject));
  }

  /** Whose a token is. It throws {@link Refused} if it is nobody's, or was revoked. */
  public Caller check(String token) {
    if (Bearer.matches(token, operator)) {
      return Caller.OPERATOR;
    }
    Matcher parts = DEVICE.matcher(token);
    // Base64 never has one character left over.
    if (parts.matches() && parts.group(1).length() % 4 != 1) {
      String subject = new String(Base64.getUrlDecoder().decode(parts.group(1)), UTF_8);
      long generation = Long.parseLong(parts.group(2));
      if (Bearer.matches(token, sign(subject, generation))) {
        if (generation < generations.applyAsLong(subject)) {
          throw new Refused(Reason.REVOKED, "This token was revoked. Ask for a new one.");
        }
        return new Caller(subject);
      }
    }
    throw new Refused(Reason.UNAUTHORIZED, "The token is not one of this gateway's.");
  }

  private String sign(String subject, long generation) {
    String claim = "d1." + BASE64.encodeToString(subject.getBytes(UTF_8)) + "." + generation;
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(operator.getBytes(UTF_8), ALGORITHM));
      return claim
          + "."
          + BASE64.encodeToString(
              Arrays.copyOf(mac.doFinal(claim.getBytes(UTF_8)), SIGNATURE_BYTES));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("This Java has no " + ALGORITHM + ".", e);
    }
  }
}
