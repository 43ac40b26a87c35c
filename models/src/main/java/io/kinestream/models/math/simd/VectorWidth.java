package io.kinestream.models.math.simd;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The one width of vector that every class uses. With a second width in the same JVM, the compiler
 * can no longer tell a vector's class, and puts it on the heap in every turn of a loop.
 */
public final class VectorWidth {
  /** The floats in a vector: 4, 8 or 16. */
  public static final VectorSpecies<Float> FLOATS =
      FloatVector.SPECIES_PREFERRED.length() > 16
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;

  private VectorWidth() {}
}
