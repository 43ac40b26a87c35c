package io.kinestream.gateway.access;

import static java.util.Objects.requireNonNullElseGet;

import io.kinestream.gateway.formats.Refused;
import io.kinestream.models.Reason;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/**
 * Limits the bytes of each device: their pace, so that the job keeps up with the other wearers, and
 * their sum in a day, so that one cannot fill the disk. A sender that waits for each answer is
 * slowed down by late answers, and refused only after a body that outweighs the longest delay.
 */
public final class ByteLimit {
  public static final int DEFAULT_MEBIBYTES_A_DAY = 4096;

  /** Labelled packets are kept for ever, so they use up a day's share this many times as fast. */
  private static final int LABELLED_WEIGHT = 16;

  private static final double LEAST_PACE = 2 << 20;
  private static final double DAY_SECONDS = 86_400;
  private static final double BURST_SECONDS = 8;
  private static final double LONGEST_DELAY_SECONDS = 10;
  private static final int LEAST_SWEEP = 10_000;

  /** When a device will have paid off its bytes so far, in seconds on the clock. */
  private record Debt(double paceUntil, double dayUntil) {}

  private final int mebibytesADay;
  private final double dayRate;
  private final double pace;
  private final LongSupplier nanoClock;
  private final Map<String, Debt> debts = new HashMap<>();
  private int sweepAt = LEAST_SWEEP;

  public ByteLimit(int mebibytesADay, LongSupplier nanoClock) {
    this.mebibytesADay = mebibytesADay;
    this.nanoClock = nanoClock;
    dayRate = mebibytesADay * (double) (1 << 20) / DAY_SECONDS;
    pace = Math.max(LEAST_PACE, 10 * dayRate);
  }

  /** Throws {@link Refused} if a device has used up its share of a day. */
  public synchronized void requireShare(String subject) {
    if (debtOf(subject).dayUntil - now() > DAY_SECONDS) {
      throw new Refused(
          Reason.RATE_LIMITED, "A device may send " + mebibytesADay + " MiB a day (--device-mb).");
    }
  }

  /** The same, and also if it is far ahead of its pace. */
  public synchronized void requireRoom(String subject) {
    requireShare(subject);
    if (debtOf(subject).paceUntil - now() > BURST_SECONDS + LONGEST_DELAY_SECONDS) {
      throw new Refused(
          Reason.RATE_LIMITED, "A device may send " + ((long) pace >> 20) + " MiB a second.");
    }
  }

  /** Counts bytes that were handled, kept or not, and returns how long their answer should wait. */
  public synchronized Duration handled(String subject, long bytes) {
    Debt before = debtOf(subject);
    double until = Math.max(now(), before.paceUntil) + bytes / pace;
    put(subject, new Debt(until, before.dayUntil));
    double late = Math.min(LONGEST_DELAY_SECONDS, until - now() - BURST_SECONDS);
    return Duration.ofMillis(Math.max(0, Math.round(1000 * late)));
  }

  /** Counts bytes that Kafka has taken. */
  public synchronized void kept(String subject, long bytes, boolean labelled) {
    Debt before = debtOf(subject);
    double seconds = (labelled ? LABELLED_WEIGHT : 1) * bytes / dayRate;
    put(subject, new Debt(before.paceUntil, Math.max(now(), before.dayUntil) + seconds));
  }

  private void put(String subject, Debt debt) {
    debts.put(subject, debt);
    if (debts.size() > sweepAt) {
      double now = now();
      debts.values().removeIf(each -> Math.max(each.paceUntil, each.dayUntil) < now);
      sweepAt = Math.max(LEAST_SWEEP, 2 * debts.size());
    }
  }

  private Debt debtOf(String subject) {
    return requireNonNullElseGet(debts.get(subject), () -> new Debt(now(), now()));
  }

  private double now() {
    return nanoClock.getAsLong() / 1e9;
  }
}
