package io.kinestream.models.runtime.guard;

import io.kinestream.models.signal.Frames;
import io.kinestream.models.signal.Schema;
import io.kinestream.models.signal.Segment;
import io.kinestream.models.signal.Sensor;
import io.kinestream.models.signal.Units;
import io.kinestream.models.spi.Weights;
import java.util.Arrays;
import java.util.List;

/**
 * Follows where one accelerometer feels gravity, block by block, and tells when training never had
 * it there. A wearer may lie in almost any direction but walks in one, so the directions of steady
 * movement are kept apart and judged more strictly.
 */
final class GravityWatch {
  /** The floats of a stream's state that one watch needs. */
  static final int FLOATS = 11;

  private static final double REST_COSINE = Math.cos(Math.toRadians(25));
  private static final double MOVING_COSINE = Math.cos(Math.toRadians(20));
  private static final float RESTING_G = 0.05f;
  private static final float MOVING_G = 0.1f;

  /** Movement for this many blocks is steady: longer than it takes to lie down or get up. */
  private static final int STEADY_BLOCKS = 8;

  /** The strange blocks in a row that raise the flag. */
  private static final int STRANGE_BLOCKS = 4;

  /** How long the flag outlasts them, unless steady movement in a familiar direction clears it. */
  private static final int HELD_BLOCKS = 60;

  // The state: a block's sums of x, y, z and squares, the smoothed gravity, and counts of blocks.
  private static final int SQUARES = 3;
  private static final int GRAVITY = 4;
  private static final int MOVED = 7;
  private static final int STRANGE = 8;
  private static final int HELD = 9;
  private static final int RESTING = 10;

  private final int[] columns;
  private final int offset;
  private final int block;
  private final float inG;
  private final Directions anyTime;
  private final Directions moving;

  /** A watch that keeps its state from an offset on. Without learnt directions it never flags. */
  GravityWatch(Schema schema, Sensor sensor, Weights weights, int offset) {
    columns = sensor.columns();
    this.offset = offset;
    block = schema.samplesIn(ChannelRanges.BLOCK_SECONDS);
    inG = (float) Units.factor(schema.specs().get(columns[0]).unit(), "g");
    anyTime = stored(weights, anyTimeName(sensor));
    moving = stored(weights, movingName(sensor));
  }

  private static Directions stored(Weights weights, String name) {
    return new Directions(weights.has(name) ? weights.floats(name) : new float[0]);
  }

  private static String anyTimeName(Sensor sensor) {
    return "directions_" + sensor.columns()[0];
  }

  private static String movingName(Sensor sensor) {
    return "moving_directions_" + sensor.columns()[0];
  }

  /** Adds the directions of a sensor's training data to those that the weights already have. */
  static void fit(
      Schema schema,
      Sensor sensor,
      List<Segment> segments,
      Weights earlier,
      Weights.Builder weights) {
    GravityWatch watch = new GravityWatch(schema, sensor, earlier, 0);
    Directions.Builder anyTime = new Directions.Builder(watch.anyTime);
    Directions.Builder moving = new Directions.Builder(watch.moving);
    for (Segment segment : segments) {
      Frames samples = segment.frames();
      float[] state = new float[FLOATS];
      for (int from = 0; from + watch.block <= samples.count(); from += watch.block) {
        watch.add(state, samples.values(), samples.width(), from, from + watch.block);
        if (watch.measure(state)) {
          anyTime.add(state[GRAVITY], state[GRAVITY + 1], state[GRAVITY + 2]);
          if (state[MOVED] >= STEADY_BLOCKS) {
            moving.add(state[GRAVITY], state[GRAVITY + 1], state[GRAVITY + 2]);
          }
        }
      }
    }
    weights.put(anyTimeName(sensor), anyTime.build().vectors());
    weights.put(movingName(sensor), moving.build().vectors());
  }

  /** Takes in the rows from one up to another, all of one block. */
  void add(float[] state, float[] values, int width, int from, int to) {
    float sumX = state[offset];
    float sumY = state[offset + 1];
    float sumZ = state[offset + 2];
    float squares = state[offset + SQUARES];
    for (int at = from * width; at < to * width; at += width) {
      float x = values[at + columns[0]] * inG;
      float y = values[at + columns[1]] * inG;
      float z = values[at + columns[2]] * inG;
      sumX += x;
      sumY += y;
      sumZ += z;
      squares += x * x + y * y + z * z;
    }
    state[offset] = sumX;
    state[offset + 1] = sumY;
    state[offset + 2] = sumZ;
    state[offset + SQUARES] = squares;
  }

  /** Leaves the current block unjudged, because a value in it was made up. */
  void spoil(float[] state, int column) {
    if (column == columns[0] || column == columns[1] || column == columns[2]) {
      state[offset + SQUARES] = Float.NaN;
    }
  }

  /** Whether the last block was that of a working sensor lying still. */
  boolean isResting(float[] state) {
    return state[offset + RESTING] > 0;
  }

  /** Ends a block, and tells whether the sensor counts as worn another way. */
  boolean closeBlock(float[] state) {
    state[offset + HELD] = Math.max(0, state[offset + HELD] - 1);
    if (measure(state) && !anyTime.isEmpty()) {
      float x = state[offset + GRAVITY];
      float y = state[offset + GRAVITY + 1];
      float z = state[offset + GRAVITY + 2];
      boolean steady = state[offset + MOVED] >= STEADY_BLOCKS && !moving.isEmpty();
      boolean familiar =
          steady ? moving.isNear(x, y, z, MOVING_COSINE) : anyTime.isNear(x, y, z, REST_COSINE);
      state[offset + STRANGE] =
          familiar ? 0 : Math.min(STRANGE_BLOCKS, state[offset + STRANGE] + 1);
      if (state[offset + STRANGE] == STRANGE_BLOCKS) {
        state[offset + HELD] = HELD_BLOCKS;
      } else if (steady && familiar) {
        state[offset + HELD] = 0;
      }
    }
    return state[offset + HELD] > 0;
  }

  /** Turns a block's sums into gravity and movement, and tells whether it showed a direction. */
  private boolean measure(float[] state) {
    float x = state[offset] / block;
    float y = state[offset + 1] / block;
    float z = state[offset + 2] / block;
    float steady = x * x + y * y + z * z;
    float variance = state[offset + SQUARES] / block - steady;
    Arrays.fill(state, offset, offset + GRAVITY, 0);
    state[offset + RESTING] =
        variance < RESTING_G * RESTING_G && steady > 0.5f && steady < 2 ? 1 : 0;
    if (!Float.isFinite(variance) || steady < 0.1f || steady > 16) {
      return false;
    }
    state[offset + MOVED] =
        variance > MOVING_G * MOVING_G ? Math.min(STEADY_BLOCKS, state[offset + MOVED] + 1) : 0;
    // Only the direction matters, so the sum need not be scaled to a mean.
    state[offset + GRAVITY] = state[offset + GRAVITY] / 2 + x;
    state[offset + GRAVITY + 1] = state[offset + GRAVITY + 1] / 2 + y;
    state[offset + GRAVITY + 2] = state[offset + GRAVITY + 2] / 2 + z;
    return true;
  }
}
