package io.kinestream.operators.state;

import static org.apache.flink.types.StringValue.readString;
import static org.apache.flink.types.StringValue.writeString;

import io.kinestream.models.Activity;
import io.kinestream.models.Intent;
import io.kinestream.models.Result;
import io.kinestream.models.StreamId;
import io.kinestream.models.Transition;
import java.io.IOException;
import java.util.List;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * Serializes the three kinds of result, each behind a letter. An intent of another horizon than a
 * stride has a letter of its own, as has an activity with measures of movement.
 */
public final class ResultSerializer extends VersionedSerializer<Result> {
  private static final long serialVersionUID = 1L;

  public ResultSerializer() {
    super(Result.class, 1);
  }

  @Override
  public void serialize(Result result, DataOutputView out) throws IOException {
    StreamIdSerializer.write(result.stream(), out);
    writeString(result.model(), out);
    out.writeLong(result.timeMicros());
    out.writeDouble(result.confidence());
    if (result instanceof Activity activity) {
      Activity.Movement movement = activity.movement();
      out.writeByte(movement == null ? 'A' : 'M');
      out.writeByte(activity.quality().size());
      for (String flag : activity.quality()) {
        writeString(flag, out);
      }
      writeString(activity.activity(), out);
      writeString(activity.unit(), out);
      if (movement != null) {
        out.writeInt(movement.steps());
        out.writeDouble(movement.cadenceSpm());
        out.writeDouble(movement.enmoMg());
        out.writeBoolean(movement.motionless());
      }
    } else if (result instanceof Transition transition) {
      out.writeByte('T');
      writeString(transition.from(), out);
      writeString(transition.to(), out);
      out.writeLong(transition.onsetMicros());
    } else if (result instanceof Intent intent) {
      boolean stride = intent.horizon().equals(Intent.STRIDE);
      out.writeByte(stride ? 'I' : 'H');
      writeString(intent.event(), out);
      writeString(intent.side(), out);
      writeString(intent.activity(), out);
      if (!stride) {
        writeString(intent.horizon(), out);
      }
    }
  }

  @Override
  public Result deserialize(DataInputView in) throws IOException {
    StreamId stream = StreamIdSerializer.read(in);
    String model = readString(in);
    long time = in.readLong();
    double confidence = in.readDouble();
    int kind = in.readByte();
    return switch (kind) {
      case 'A', 'M' -> {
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
            kind == 'M'
                ? new Activity.Movement(
                    in.readInt(), in.readDouble(), in.readDouble(), in.readBoolean())
                : null);
      }
      case 'T' ->
          new Transition(
              stream, model, time, readString(in), readString(in), in.readLong(), confidence);
      case 'I' ->
          new Intent(
              stream, model, time, readString(in), readString(in), readString(in), confidence);
      case 'H' ->
          new Intent(
              stream,
              model,
              time,
              readString(in),
              readString(in),
              readString(in),
              confidence,
              readString(in));
      default -> throw new IOException("There is no kind of result with the code " + kind + ".");
    };
  }
}
