package io.kinestream.gateway.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.gateway.formats.Bodies;
import io.kinestream.gateway.formats.Refused;
import io.kinestream.models.Reason;
import io.kinestream.web.http.Bearer;
import java.util.Base64;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Makes and checks tokens. A device's token is its subject and a generation, signed with the
 * operator's token, so none is ever stored. {@link Devices} knows which generations are good.
 */
public final class Tokens {
  private static final Pattern DEVICE =
      Pattern.compile("d1\\.([\\w-]{1,1400})\\.(\\d{1,18})\\.[\\w-]+");
  private static final Base64.Encoder BASE64 = Base64.getUrlEncoder().withoutPadding();

  private final OperatorToken operator;
  private final Devices devices;
  private final Consumer<Devices.Fact> uses;

  /** The last hears of each good token of a device, as the fact that it was given out. */
  public Tokens(OperatorToken operator, Devices devices, Consumer<Devices.Fact> uses) {
    this.uses = uses;
    this.operator = operator;
    this.devices = devices;
  }

  /** The subject's token, which stays the same until it is revoked. */
  public String of(String subject) {
    return sign(Bodies.name("subject", subject), devices.generation(subject));
  }

  /** Whose a token is. It throws {@link Refused} if it is nobody's, or was revoked. */
  public Caller check(String token) {
    if (Bearer.matches(token, operator.text())) {
      return Caller.OPERATOR;
    }
    Matcher parts = DEVICE.matcher(token);
    // Base64 never has one character left over.
    if (parts.matches() && parts.group(1).length() % 4 != 1) {
      String subject = new String(Base64.getUrlDecoder().decode(parts.group(1)), UTF_8);
      long generation = Long.parseLong(parts.group(2));
      if (Bearer.matches(token, sign(subject, generation))) {
        uses.accept(
            Devices.Fact.now(Devices.Kind.ISSUED, subject, devices.require(subject, generation)));
        return new Caller(subject);
      }
    }
    throw new Refused(Reason.UNAUTHORIZED, "The token is not one of this gateway's.");
  }

  private String sign(String subject, long generation) {
    String claim = "d1." + BASE64.encodeToString(subject.getBytes(UTF_8)) + "." + generation;
    return claim + "." + operator.sign(claim);
  }
}
