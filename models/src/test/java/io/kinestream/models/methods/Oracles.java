package io.kinestream.models.methods;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.kinestream.models.spi.Weights;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Inputs with the answers of NumPy, SciPy and scikit-learn, as oracles.py stored them. */
public final class Oracles {
  private Oracles() {}

  public static double[] numbers(String name) {
    try (InputStream in = Oracles.class.getResourceAsStream("oracles.json")) {
      return new ObjectMapper()
          .readTree(in)
          .required(name)
          .valueStream()
          .mapToDouble(JsonNode::doubleValue)
          .toArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static float[] floats(String name) {
    return Weights.builder().put(name, numbers(name)).build().floats(name);
  }
}
