package io.kinestream.onnx.graph;

import static io.kinestream.onnx.graph.OnnxFields.DIM_VALUE;
import static io.kinestream.onnx.graph.OnnxFields.GRAPH_INITIALIZERS;
import static io.kinestream.onnx.graph.OnnxFields.GRAPH_INPUTS;
import static io.kinestream.onnx.graph.OnnxFields.SHAPE_DIMS;
import static io.kinestream.onnx.graph.OnnxFields.TENSOR_DIMS;
import static io.kinestream.onnx.graph.OnnxFields.TENSOR_NAME;
import static io.kinestream.onnx.graph.OnnxFields.TENSOR_RAW_DATA;
import static io.kinestream.onnx.graph.OnnxFields.TENSOR_TYPE;
import static io.kinestream.onnx.graph.OnnxFields.TENSOR_TYPE_ELEMENTS;
import static io.kinestream.onnx.graph.OnnxFields.TENSOR_TYPE_SHAPE;
import static io.kinestream.onnx.graph.OnnxFields.TYPE_TENSOR;
import static io.kinestream.onnx.graph.OnnxFields.VALUE_NAME;
import static io.kinestream.onnx.graph.OnnxFields.VALUE_TYPE;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.TensorInfo;
import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A tensor of a graph that has not run.
 *
 * @param type ONNX's number for the type of its elements
 * @param content the TensorProto, if it is small and the same for every window
 */
record GraphValue(long type, List<Long> shape, @Nullable ByteString content) {
  static final int FLOAT = 1;
  private static final int INT64 = 7;

  /** Larger constants are weights, which decide no shape. */
  private static final int MOST_KNOWN = 1 << 14;

  /** The types from ONNX's number 1 on, by the runtime's names. */
  private static final List<String> TYPES =
      List.of(
          "FLOAT", "UINT8", "INT8", "UINT16", "INT16", "INT32", "INT64", "STRING", "BOOL",
          "FLOAT16", "DOUBLE", "UINT32", "UINT64");

  static GraphValue of(ProtoMessage tensor) {
    List<Long> shape = tensor.numbers(TENSOR_DIMS);
    return new GraphValue(
        tensor.number(TENSOR_TYPE, 0),
        shape,
        elements(shape) <= MOST_KNOWN ? tensor.bytes() : null);
  }

  /** What the runtime has inferred, or null unless it is a tensor of numbers. */
  static @Nullable GraphValue of(TensorInfo info) {
    String name = info.onnxType.name().substring(info.onnxType.name().lastIndexOf('_') + 1);
    return !TYPES.contains(name) || name.equals("STRING")
        ? null
        : new GraphValue(
            1L + TYPES.indexOf(name), Arrays.stream(info.getShape()).boxed().toList(), null);
  }

  static GraphValue of(List<Long> shape, List<Long> numbers) {
    ByteBuffer bytes =
        ByteBuffer.allocate(Long.BYTES * numbers.size()).order(ByteOrder.LITTLE_ENDIAN);
    numbers.forEach(bytes::putLong);
    return new GraphValue(INT64, shape, null).holding(bytes.flip());
  }

  /** The product of some lengths, or NaN if one is not known. */
  static double elements(List<Long> shape) {
    return shape.stream()
        .mapToDouble(length -> length < 0 ? Double.NaN : length)
        .reduce(1, (a, b) -> a * b);
  }

  double elements() {
    return elements(shape);
  }

  boolean isSmall() {
    return elements() <= MOST_KNOWN;
  }

  GraphValue holding(OnnxTensor tensor) {
    return holding(elements() == 0 ? ByteBuffer.allocate(0) : tensor.getByteBuffer());
  }

  private GraphValue holding(ByteBuffer data) {
    ProtoMessage.Builder tensor =
        new ProtoMessage.Builder()
            .add(TENSOR_TYPE, type)
            .add(TENSOR_RAW_DATA, ByteString.copyFrom(data));
    shape.forEach(length -> tensor.add(TENSOR_DIMS, length));
    return new GraphValue(type, shape, tensor.build());
  }

  /** The answer of a condition that is known. */
  Optional<Boolean> truth() {
    ByteString raw =
        content == null ? ByteString.EMPTY : ProtoMessage.of(content).string(TENSOR_RAW_DATA);
    return raw.size() == 1 ? Optional.of(raw.byteAt(0) != 0) : Optional.empty();
  }

  /** Adds it to a graph: as a constant if it is known, and otherwise as an input. */
  void declare(ByteString name, ProtoMessage.Builder graph) {
    if (content != null) {
      graph.add(
          GRAPH_INITIALIZERS,
          content.concat(new ProtoMessage.Builder().add(TENSOR_NAME, name).build()));
      return;
    }
    ProtoMessage.Builder axes = new ProtoMessage.Builder();
    shape.forEach(
        length -> axes.add(SHAPE_DIMS, new ProtoMessage.Builder().add(DIM_VALUE, length)));
    ProtoMessage.Builder tensor =
        new ProtoMessage.Builder().add(TENSOR_TYPE_ELEMENTS, type).add(TENSOR_TYPE_SHAPE, axes);
    graph.add(
        GRAPH_INPUTS,
        new ProtoMessage.Builder()
            .add(VALUE_NAME, name)
            .add(VALUE_TYPE, new ProtoMessage.Builder().add(TYPE_TENSOR, tensor)));
  }
}
