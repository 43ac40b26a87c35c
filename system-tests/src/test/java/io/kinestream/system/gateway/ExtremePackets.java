package io.kinestream.system.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kinestream.system.testing.Client;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;

/** Seeded bodies whose packets keep every limit, each at some edge of them. */
final class ExtremePackets {
  private final String subject;
  private final Random random;
  private final Map<String, Long> clocks = new HashMap<>();

  ExtremePackets(String subject, long seed) {
    this.subject = subject;
    random = new Random(seed);
  }

  byte[] next() throws IOException {
    String body =
        switch (random.nextInt(8)) {
          case 0, 1 -> packets(8, 4, 1000, 500, 3, 100_000, 1);
          case 2 -> packets(8, 2000, 1000, 500, 3, 100_000, 1);
          case 3 -> packets(40, 2000, 20_000, 3, 3, 100_000, 1);
          case 4 ->
              packets(random.nextInt(1, 6), 3, 20_000, 3, 3, random.nextBoolean() ? 8 : 0.1, 1);
          case 5 ->
              packets(3000, 2, 1, 3, 3, 50, random.nextBoolean() ? -2 : -random.nextInt(2, 500));
          case 6 -> packets(40, 50, 1, 512, 250, 50, 2);
          default -> packets(2000, 3000, 25, 3, 3, 50, random.nextInt(-2, 3));
        };
    return Client.gzip(body.getBytes(UTF_8));
  }

  /** A stride of 1 continues a session's clock, 0 repeats its time, and others leave holes. */
  private String packets(
      int count, int sessions, int rows, int width, int nameChars, double rateHz, int stride) {
    StringBuilder body = new StringBuilder();
    for (int i = 0; i < count; i++) {
      String session = rows + "x" + width + "-" + random.nextInt(sessions);
      long time = clocks.merge(session, Math.round(stride * rows * 1e6 / rateHz), Long::sum);
      String salt =
          nameChars > 3 ? Integer.toHexString(random.nextInt()) + "n".repeat(nameChars - 12) : "c";
      String row = "[0," + random.nextInt(2) + ",1" + ",0".repeat(width - 3) + "]";
      body.append(
              "{\"subject\":\""
                  + subject
                  + "\",\"session\":\""
                  + session
                  + "\",\"rate_hz\":"
                  + rateHz)
          .append(",\"time_us\":" + (1_700_000_000_000_000L + time))
          .append(",\"channels\":[\"acc_x\",\"acc_y\",\"acc_z\"");
      for (int channel = 3; channel < width; channel++) {
        body.append(",\"" + salt + channel + "\"");
      }
      body.append("],\"samples\":[" + (row + ",").repeat(rows - 1) + row + "]}\n");
    }
    return body.toString();
  }
}
