package io.kinestream.operators.state;

import static org.apache.flink.types.StringValue.readString;
import static org.apache.flink.types.StringValue.writeString;

import io.kinestream.models.Activity;
import io.kinestream.models.Alert;
import io.kinestream.models.Intent;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import io.kinestream.models.alerts.AlertBytes;
import io.kinestream.models.measures.StoredMovement;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.apache.flink.util.function.ThrowingRunnable;

/**
 * Serializes results, each behind a letter. The letter alone says what follows, since results in an
 * unaligned checkpoint are read without their version.
 */
public final class ResultSerializer extends VersionedSerializer<Result> {
  private static final long serialVersionUID = 1L;

  private static final int ACTIVITY = 'V';
  private static final int ACTIVITY_WITH_PROBABILITIES = 'P';
  private static final int TRANSITION = 'T';
  private static final int INTENT = 'H';
  private static final int ALERT = 'L';

  // Only version 1 wrote these.
  private static final int UNMEASURED_ACTIVITY = 'A';
  private static final int MOVEMENT_ACTIVITY = 'M';
  private static final int STRIDE_INTENT = 'I';

  public ResultSerializer() {
    super(Result.class, 2);
  }

  @Override
  public void serialize(Result result, DataOutputView out) throws IOException {
    StreamIdSerializer.write(result.stream(), out);
    writeString(result.model(), out);
    out.writeLong(result.timeMicros());
    out.writeDouble(result.confidence());
    ThrowingRunnable<IOException> rest =
        switch (result.kind()) {
          case ACTIVITY -> () -> write((Activity) result, out);
          case TRANSITION -> () -> write((Transition) result, out);
          case INTENT -> () -> write((Intent) result, out);
          case ALERT ->
              () -> {
                out.writeByte(ALERT);
                AlertBytes.write((Alert) result, out);
              };
        };
    rest.run();
  }

  private static void write(Activity activity, DataOutputView out) throws IOException {
    out.writeByte(activity.probabilities().isEmpty() ? ACTIVITY : ACTIVITY_WITH_PROBABILITIES);
    out.writeByte(activity.quality().size());
    for (String flag : activity.quality()) {
      writeString(flag, out);
    }
    writeString(activity.activity(), out);
    writeString(activity.unit(), out);
    write(activity.measures(), out);
    if (!activity.probabilities().isEmpty()) {
      write(activity.probabilities(), out);
    }
  }

  private static void write(Map<String, Double> numbers, DataOutputView out) throws IOException {
    out.writeShort(numbers.size());
    for (Map.Entry<String, Double> number : numbers.entrySet()) {
      writeString(number.getKey(), out);
      out.writeDouble(number.getValue());
    }
  }

  private static void write(Transition transition, DataOutputView out) throws IOException {
    out.writeByte(TRANSITION);
    writeString(transition.from(), out);
    writeString(transition.to(), out);
    out.writeLong(transition.onsetMicros());
  }

  private static void write(Intent intent, DataOutputView out) throws IOException {
    out.writeByte(INTENT);
    writeString(intent.event(), out);
    writeString(intent.side(), out);
    writeString(intent.activity(), out);
    writeString(intent.horizon(), out);
  }

  @Override
  public Result deserialize(DataInputView in) throws IOException {
    StreamId stream = StreamIdSerializer.read(in);
    String model = readString(in);
    long time = in.readLong();
    double confidence = in.readDouble();
    int letter = in.readByte();
    return switch (letter) {
      case ACTIVITY, ACTIVITY_WITH_PROBABILITIES, UNMEASURED_ACTIVITY, MOVEMENT_ACTIVITY -> {
        String[] quality = new String[in.readUnsignedByte()];
        for (int i = 0; i < quality.length; i++) {
          quality[i] = readString(in);
        }
        yield new Activity(
            stream,
            model,
            time,
            readString(in),
            confidence,
            readString(in),
            List.of(quality),
            readMeasures(letter, in),
            letter == ACTIVITY_WITH_PROBABILITIES ? readNumbers(in) : Map.of());
      }
      case TRANSITION ->
          new Transition(
              stream, model, time, readString(in), readString(in), in.readLong(), confidence);
      case INTENT, STRIDE_INTENT ->
          new Intent(
              stream,
              model,
              time,
              readString(in),
              readString(in),
              readString(in),
              confidence,
              letter == INTENT ? readString(in) : Intent.STRIDE);
      case ALERT -> AlertBytes.read(in);
      default -> throw new IOException("There is no kind of result with the code " + letter + ".");
    };
  }

  private static Map<String, Double> readMeasures(int letter, DataInputView in) throws IOException {
    return switch (letter) {
      case UNMEASURED_ACTIVITY -> Map.of();
      case MOVEMENT_ACTIVITY -> StoredMovement.values(in);
      default -> readNumbers(in);
    };
  }

  private static Map<String, Double> readNumbers(DataInputView in) throws IOException {
    Map<String, Double> numbers = new LinkedHashMap<>();
    for (int left = in.readShort(); left > 0; left--) {
      numbers.put(readString(in), in.readDouble());
    }
    return Collections.unmodifiableMap(numbers);
  }
}
