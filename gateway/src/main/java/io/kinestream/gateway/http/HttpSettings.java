package io.kinestream.gateway.http;

import static java.util.Objects.requireNonNullElse;

import io.kinestream.gateway.access.ByteLimit;
import io.kinestream.gateway.access.RateLimit;
import io.kinestream.gateway.access.ServerCertificate;
import io.kinestream.models.InputException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Where the gateway listens, and what it allows.
 *
 * @param port 0 for a free one
 * @param certificate null to serve plain HTTP on the port
 * @param plainPort a second port, for plain HTTP; null for none
 * @param publicUrl the address that devices use, if a proxy stands in front; else null
 * @param deviceMebibytes what a device may send in a day, over MQTT too
 * @param patience how long a request's body may take; a connection may idle for twice that
 */
public record HttpSettings(
    String host,
    int port,
    @Nullable ServerCertificate certificate,
    @Nullable Integer plainPort,
    @Nullable String publicUrl,
    int deviceRate,
    int operatorRate,
    int deviceMebibytes,
    Duration patience,
    int maxConnections) {
  public static final Duration DEFAULT_PATIENCE = Duration.ofSeconds(20);
  public static final int DEFAULT_MAX_CONNECTIONS = 10_000;

  public HttpSettings {
    for (int each : new int[] {port, requireNonNullElse(plainPort, 0)}) {
      if (each < 0 || each > 65_535) {
        throw new InputException("A port is from 0 to 65535, not " + each + ".");
      }
    }
    if (deviceMebibytes < 1) {
      throw new InputException("--device-mb must be at least 1.");
    }
    if (deviceRate < 1 || operatorRate < 1) {
      throw new InputException("A token's rate is at least 1 request a second.");
    }
  }

  /** Whether other machines can reach the gateway, directly or through a proxy. */
  public boolean isOnNetwork() {
    return !ListenAddress.isLoopback(host) || publicUrl != null;
  }

  /** Plain HTTP on 127.0.0.1, with the usual limits. */
  public static HttpSettings onLoopback(int port) {
    return new HttpSettings(
        "127.0.0.1",
        port,
        null,
        null,
        null,
        RateLimit.DEVICE_PER_SECOND,
        RateLimit.OPERATOR_PER_SECOND,
        ByteLimit.DEFAULT_MEBIBYTES_A_DAY,
        DEFAULT_PATIENCE,
        DEFAULT_MAX_CONNECTIONS);
  }
}
