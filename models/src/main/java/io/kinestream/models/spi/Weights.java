package io.kinestream.models.spi;

import io.kinestream.models.InputException;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a stage has learnt: named arrays of numbers, lists of text, and files of other formats. */
public record Weights(
    Map<String, float[]> arrays, Map<String, List<String>> lists, Map<String, byte[]> files) {
  public static final Weights NONE = new Weights(Map.of(), Map.of(), Map.of());

  public Weights {
    arrays = Collections.unmodifiableMap(new TreeMap<>(arrays));
    lists = Collections.unmodifiableMap(new TreeMap<>(lists));
    files = Collections.unmodifiableMap(new TreeMap<>(files));
  }

  public static Builder builder() {
    return new Builder();
  }

  /** A builder that starts with these weights. */
  public Builder toBuilder() {
    Builder builder = new Builder();
    builder.arrays.putAll(arrays);
    builder.lists.putAll(lists);
    builder.files.putAll(files);
    return builder;
  }

  public boolean has(String name) {
    return arrays.containsKey(name) || lists.containsKey(name) || files.containsKey(name);
  }

  /** The array itself, which must not be changed. */
  public float[] floats(String name) {
    return present(arrays.get(name), name);
  }

  /** As {@link #floats(String)}, for an array whose length is known. */
  public float[] floats(String name, long length) {
    float[] values = floats(name);
    if (values.length != length) {
      throw new InputException(
          "The weights " + name + " hold " + values.length + " numbers, not " + length + ".");
    }
    return values;
  }

  public double[] doubles(String name) {
    float[] values = floats(name);
    return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
  }

  public int[] ints(String name) {
    float[] values = floats(name);
    return IntStream.range(0, values.length).map(i -> (int) values[i]).toArray();
  }

  public List<String> texts(String name) {
    return present(lists.get(name), name);
  }

  /** The file's own bytes, which must not be changed. */
  public byte[] file(String name) {
    return present(files.get(name), name);
  }

  private static <T> T present(@Nullable T value, String name) {
    if (value == null) {
      throw new InputException("The weights " + name + " are missing.");
    }
    return value;
  }

  /** Collects weights. Numbers are kept as 32-bit floats, and must be finite. */
  public static final class Builder {
    private final Map<String, float[]> arrays = new HashMap<>();
    private final Map<String, List<String>> lists = new HashMap<>();
    private final Map<String, byte[]> files = new HashMap<>();

    private Builder() {}

    public Builder put(String name, float[] values) {
      for (float value : values) {
        if (!Float.isFinite(value)) {
          throw new IllegalStateException(
              "Training left " + value + " in the weights " + name + ".");
        }
      }
      arrays.put(name, values);
      return this;
    }

    public Builder put(String name, double[] values) {
      float[] narrow = new float[values.length];
      for (int i = 0; i < values.length; i++) {
        narrow[i] = (float) values[i];
      }
      return put(name, narrow);
    }

    public Builder put(String name, int[] values) {
      return put(name, Arrays.stream(values).asDoubleStream().toArray());
    }

    public Builder put(String name, List<String> texts) {
      lists.put(name, List.copyOf(texts));
      return this;
    }

    public Builder put(String name, byte[] file) {
      files.put(name, file);
      return this;
    }

    public Weights build() {
      return new Weights(arrays, lists, files);
    }
  }
}
