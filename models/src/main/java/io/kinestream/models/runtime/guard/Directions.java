package io.kinestream.models.runtime.guard;

import java.util.ArrayList;
import java.util.List;

/**
 * The directions in which a sensor felt gravity in training, thinned to a few hundred at most.
 *
 * @param vectors the x, y and z of one unit vector after another
 */
record Directions(float[] vectors) {
  /** A direction this close to a kept one is counted with it. */
  private static final double SPACING_COSINE = Math.cos(Math.toRadians(10));

  /** A direction that lasted fewer blocks than this was only passed through. */
  private static final int LEAST_BLOCKS = 4;

  /** Collects directions, one for each block. */
  static final class Builder {
    /** Each is a unit vector and then its count of blocks. */
    private final List<float[]> kept = new ArrayList<>();

    Builder(Directions earlier) {
      float[] known = earlier.vectors;
      for (int at = 0; at + 2 < known.length; at += 3) {
        kept.add(new float[] {known[at], known[at + 1], known[at + 2], LEAST_BLOCKS});
      }
    }

    void add(float x, float y, float z) {
      float norm = (float) Math.sqrt(x * x + y * y + z * z);
      for (float[] near : kept) {
        if (near[0] * x + near[1] * y + near[2] * z >= SPACING_COSINE * norm) {
          near[3]++;
          return;
        }
      }
      kept.add(new float[] {x / norm, y / norm, z / norm, 1});
    }

    /** The commonest first, so that a search for a familiar direction ends early. */
    Directions build() {
      List<float[]> lasting =
          kept.stream()
              .filter(near -> near[3] >= LEAST_BLOCKS)
              .sorted((a, b) -> Float.compare(b[3], a[3]))
              .toList();
      float[] vectors = new float[3 * lasting.size()];
      for (int i = 0; i < lasting.size(); i++) {
        System.arraycopy(lasting.get(i), 0, vectors, 3 * i, 3);
      }
      return new Directions(vectors);
    }
  }

  boolean isEmpty() {
    return vectors.length < 3;
  }

  /** Whether a vector is within an angle, given by its cosine, of one of the directions. */
  boolean isNear(float x, float y, float z, double cosine) {
    double least = cosine * Math.sqrt(x * x + y * y + z * z);
    for (int at = 0; at + 2 < vectors.length; at += 3) {
      if (vectors[at] * x + vectors[at + 1] * y + vectors[at + 2] * z >= least) {
        return true;
      }
    }
    return false;
  }
}
