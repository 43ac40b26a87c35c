package io.kinestream.kafka.summary;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.kinestream.kafka.wire.PacketLimits;
import io.kinestream.kafka.wire.Rejection;
import io.kinestream.models.Activity;
import io.kinestream.models.InputException;
import io.kinestream.models.Intent;
import io.kinestream.models.Packet;
import io.kinestream.models.Result;
import io.kinestream.models.Transition;
import io.kinestream.models.store.ResultJson;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * A record of a result topic. Anyone may write to a topic, so it is checked before it is believed.
 *
 * @param value null for a tombstone
 */
public record ResultRecord(Packet.Origin origin, String key, byte @Nullable [] value) {
  private static final int MAX_BYTES = 16 << 10;
  private static final int MAX_FLAGS = 16;
  private static final int MAX_MEASURE = 100_000;

  /** The years 1 to 9999, inside which calendar arithmetic cannot overflow. */
  private static final long FIRST_MICROS = -62_135_596_800_000_000L;

  private static final long END_MICROS = 253_402_300_800_000_000L;

  public static ResultRecord of(ConsumerRecord<byte[], byte[]> record) {
    byte[] key = record.key();
    return new ResultRecord(
        new Packet.Origin(record.topic(), record.partition(), record.offset()),
        key == null
            ? ""
            : new String(key, 0, Math.min(key.length, 4 * PacketLimits.MAX_NAME_CHARS), UTF_8),
        record.value());
  }

  /**
   * The result that it holds.
   *
   * @throws InputException if it holds none, or one past the limits
   */
  public Result result() {
    require(value != null, "The record has no value.");
    require(
        requireNonNull(value).length <= MAX_BYTES, "A result has at most " + MAX_BYTES + " bytes.");
    Result result = ResultJson.read(value);
    require(
        result.timeMicros() >= FIRST_MICROS && result.timeMicros() < END_MICROS,
        "time_us is outside the years 1 to 9999.");
    require(result.confidence() >= 0 && result.confidence() <= 1, "confidence is outside 0 to 1.");
    requireShort(result.stream().subject(), result.stream().session(), result.model());
    if (result instanceof Activity activity) {
      require(!activity.activity().isEmpty(), "activity is empty.");
      require(
          activity.quality().size() <= MAX_FLAGS, "quality has more than " + MAX_FLAGS + " flags.");
      requireShort(activity.activity(), Objects.requireNonNullElse(activity.unit(), ""));
      activity.quality().forEach(ResultRecord::requireShort);
      Activity.Movement movement = activity.movement();
      require(
          movement == null
              || DoubleStream.of(movement.steps(), movement.cadenceSpm(), movement.enmoMg())
                  .allMatch(value -> value >= 0 && value <= MAX_MEASURE),
          "steps, cadence_spm or enmo_mg is outside 0 to " + MAX_MEASURE + ".");
    } else if (result instanceof Transition transition) {
      requireShort(transition.from(), transition.to());
    } else if (result instanceof Intent intent) {
      requireShort(intent.activity(), intent.horizon());
    }
    return result;
  }

  /** This record as it goes to the rejected topic. */
  public Rejection rejection(String reason, String detail) {
    return new Rejection(reason, detail, key, origin, value, value == null ? 0 : value.length);
  }

  private static void requireShort(String... names) {
    for (String name : names) {
      require(
          name.length() <= PacketLimits.MAX_NAME_CHARS,
          "A name has more than " + PacketLimits.MAX_NAME_CHARS + " characters.");
    }
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new InputException(message);
    }
  }
}
