package io.kinestream.onnx.graph;

import static io.kinestream.onnx.graph.OnnxFields.ATTRIBUTE_GRAPH;
import static io.kinestream.onnx.graph.OnnxFields.ATTRIBUTE_GRAPHS;
import static io.kinestream.onnx.graph.OnnxFields.ATTRIBUTE_SPARSE_TENSOR;
import static io.kinestream.onnx.graph.OnnxFields.ATTRIBUTE_SPARSE_TENSORS;
import static io.kinestream.onnx.graph.OnnxFields.ATTRIBUTE_TENSOR;
import static io.kinestream.onnx.graph.OnnxFields.ATTRIBUTE_TENSORS;
import static io.kinestream.onnx.graph.OnnxFields.DIM_VALUE;
import static io.kinestream.onnx.graph.OnnxFields.FUNCTION_NODES;
import static io.kinestream.onnx.graph.OnnxFields.GRAPH_INITIALIZERS;
import static io.kinestream.onnx.graph.OnnxFields.GRAPH_INPUTS;
import static io.kinestream.onnx.graph.OnnxFields.GRAPH_NODES;
import static io.kinestream.onnx.graph.OnnxFields.GRAPH_OUTPUTS;
import static io.kinestream.onnx.graph.OnnxFields.GRAPH_SPARSE_INITIALIZERS;
import static io.kinestream.onnx.graph.OnnxFields.MODEL_FUNCTIONS;
import static io.kinestream.onnx.graph.OnnxFields.MODEL_GRAPH;
import static io.kinestream.onnx.graph.OnnxFields.MODEL_TRAINING;
import static io.kinestream.onnx.graph.OnnxFields.NODE_ATTRIBUTES;
import static io.kinestream.onnx.graph.OnnxFields.NODE_DOMAIN;
import static io.kinestream.onnx.graph.OnnxFields.NODE_NAME;
import static io.kinestream.onnx.graph.OnnxFields.NODE_OPERATOR;
import static io.kinestream.onnx.graph.OnnxFields.NODE_OUTPUTS;
import static io.kinestream.onnx.graph.OnnxFields.SHAPE_DIMS;
import static io.kinestream.onnx.graph.OnnxFields.SPARSE_INDICES;
import static io.kinestream.onnx.graph.OnnxFields.SPARSE_VALUES;
import static io.kinestream.onnx.graph.OnnxFields.TENSOR_DIMS;
import static io.kinestream.onnx.graph.OnnxFields.TENSOR_EXTERNAL_DATA;
import static io.kinestream.onnx.graph.OnnxFields.TENSOR_LOCATION;
import static io.kinestream.onnx.graph.OnnxFields.TENSOR_NAME;
import static io.kinestream.onnx.graph.OnnxFields.TENSOR_TYPE_ELEMENTS;
import static io.kinestream.onnx.graph.OnnxFields.TENSOR_TYPE_SHAPE;
import static io.kinestream.onnx.graph.OnnxFields.TYPE_TENSOR;
import static io.kinestream.onnx.graph.OnnxFields.VALUE_NAME;
import static io.kinestream.onnx.graph.OnnxFields.VALUE_TYPE;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import io.kinestream.models.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * An ONNX file whose bytes have been checked. It names no other file and no operator but the
 * standard ones, has no loop, and takes one tensor of floats with three axes.
 */
public final class GraphFile {
  public static final int MAX_BYTES = 128 << 20;

  /** The length of an axis that the caller chooses. */
  public static final long FREE = -1;

  private static final int MAX_NODES = 20_000;
  private static final int MAX_NESTING = 16;
  private static final Set<String> DOMAINS = Set.of("", "ai.onnx", "ai.onnx.ml");

  private final byte[] bytes;
  private final ProtoMessage model;
  private final ProtoMessage graph;
  private final ProtoMessage input;
  private final List<Long> inputShape;
  private int nodes;

  /**
   * Checks bytes, which must not be changed afterwards.
   *
   * @throws InputException with the cause
   */
  public GraphFile(byte[] bytes) {
    requireSize(bytes.length);
    this.bytes = bytes;
    model = ProtoMessage.of(UnsafeByteOperations.unsafeWrap(bytes));
    graph = model.message(MODEL_GRAPH);
    if (!graph.has(GRAPH_OUTPUTS)) {
      throw new InputException("It is no ONNX file, or holds no graph.");
    }
    model
        .messages(MODEL_FUNCTIONS)
        .forEach(function -> checkNodes(function.messages(FUNCTION_NODES), 0));
    if (model.has(MODEL_FUNCTIONS) || model.has(MODEL_TRAINING)) {
      throw new InputException(
          "It has functions of its own, or a graph for training. Export it without, or use onnx.inliner.inline_local_functions.");
    }
    checkGraph(graph, 0);
    input = onlyInput(graph);
    inputShape = shapeOf(input);
  }

  public static void requireSize(long bytes) {
    if (bytes > MAX_BYTES) {
      throw new InputException("It has " + bytes + " bytes, and a graph has at most 128 MiB.");
    }
  }

  private void checkGraph(ProtoMessage part, int depth) {
    if (depth > MAX_NESTING) {
      throw new InputException("Its branches are nested more than " + MAX_NESTING + " deep.");
    }
    part.messages(GRAPH_INITIALIZERS).forEach(GraphFile::checkTensor);
    part.messages(GRAPH_SPARSE_INITIALIZERS).forEach(GraphFile::refuseSparse);
    checkNodes(part.messages(GRAPH_NODES), depth);
  }

  private void checkNodes(List<ProtoMessage> list, int depth) {
    nodes += list.size();
    if (nodes > MAX_NODES) {
      throw new InputException("It has more than " + MAX_NODES + " operators.");
    }
    for (ProtoMessage node : list) {
      if (!DOMAINS.contains(node.text(NODE_DOMAIN))) {
        throw new InputException(
            "It uses the custom operator "
                + node.text(NODE_OPERATOR)
                + " of "
                + node.text(NODE_DOMAIN)
                + ". Only those of ai.onnx and ai.onnx.ml are run.");
      }
      for (ProtoMessage attribute : node.messages(NODE_ATTRIBUTES)) {
        checkTensor(attribute.message(ATTRIBUTE_TENSOR));
        attribute.messages(ATTRIBUTE_TENSORS).forEach(GraphFile::checkTensor);
        attribute.messages(ATTRIBUTE_SPARSE_TENSOR).forEach(GraphFile::refuseSparse);
        attribute.messages(ATTRIBUTE_SPARSE_TENSORS).forEach(GraphFile::refuseSparse);
        List<ProtoMessage> bodies = new ArrayList<>(attribute.messages(ATTRIBUTE_GRAPHS));
        if (attribute.has(ATTRIBUTE_GRAPH)) {
          bodies.add(attribute.message(ATTRIBUTE_GRAPH));
        }
        bodies.forEach(body -> checkGraph(body, depth + 1));
        if (!bodies.isEmpty() && !node.text(NODE_OPERATOR).equals("If")) {
          throw new InputException(
              "Its "
                  + describe(node)
                  + " repeats, and nothing could bound its time. Export it by tracing, which unrolls loops; LSTM and GRU layers need none.");
        }
      }
    }
  }

  private static void checkTensor(ProtoMessage tensor) {
    if (tensor.has(TENSOR_EXTERNAL_DATA)
        || tensor.numbers(TENSOR_LOCATION).stream().anyMatch(place -> place != 0)) {
      throw new InputException(
          "Its tensor \""
              + tensor.text(TENSOR_NAME)
              + "\" refers to an outside file (external data). Export it as one file, in newer PyTorch with external_data=False.");
    }
    // The smallest elements take half a byte.
    if (tensor.has(TENSOR_DIMS)
        && !(GraphValue.elements(tensor.numbers(TENSOR_DIMS)) <= 2.0 * tensor.bytes().size())) {
      throw new InputException(
          "Its tensor \"" + tensor.text(TENSOR_NAME) + "\" has fewer values than its shape says.");
    }
  }

  private static void refuseSparse(ProtoMessage sparse) {
    checkTensor(sparse.message(SPARSE_VALUES));
    checkTensor(sparse.message(SPARSE_INDICES));
    throw new InputException("It has a sparse tensor. Export its weights as dense ones.");
  }

  static String describe(ProtoMessage node) {
    String name = node.text(NODE_NAME);
    return "operator " + node.text(NODE_OPERATOR) + (name.isEmpty() ? "" : " (" + name + ")");
  }

  private static ProtoMessage onlyInput(ProtoMessage graph) {
    Set<ByteString> weights =
        graph.messages(GRAPH_INITIALIZERS).stream()
            .map(tensor -> tensor.string(TENSOR_NAME))
            .collect(Collectors.toSet());
    List<ProtoMessage> inputs =
        graph.messages(GRAPH_INPUTS).stream()
            .filter(value -> !weights.contains(value.string(VALUE_NAME)))
            .toList();
    int outputs = graph.strings(GRAPH_OUTPUTS).size();
    if (inputs.size() != 1 || outputs != 1) {
      throw new InputException(
          "It must have one input and one output, and has "
              + inputs.size()
              + " and "
              + outputs
              + ".");
    }
    return inputs.get(0);
  }

  private static List<Long> shapeOf(ProtoMessage input) {
    ProtoMessage type = input.message(VALUE_TYPE).message(TYPE_TENSOR);
    if (type.number(TENSOR_TYPE_ELEMENTS, 0) != GraphValue.FLOAT) {
      throw new InputException("Its input must be 32-bit floats. In PyTorch, export net.float().");
    }
    List<Long> shape =
        type.message(TENSOR_TYPE_SHAPE).messages(SHAPE_DIMS).stream()
            .map(axis -> axis.number(DIM_VALUE, FREE))
            .map(length -> length < 1 ? FREE : length)
            .toList();
    if (shape.size() != 3) {
      throw new InputException(
          "Its input has the shape "
              + text(shape)
              + ", and must be [batch, channels, time] or [batch, time, channels].");
    }
    return shape;
  }

  /** A shape as messages write it. */
  public static String text(List<Long> shape) {
    return shape.stream()
        .map(length -> length == FREE ? "any" : length.toString())
        .toList()
        .toString();
  }

  /** Whether an operator of this type makes the output. */
  public boolean endsIn(String operator) {
    ByteString output = graph.message(GRAPH_OUTPUTS).string(VALUE_NAME);
    return graph.messages(GRAPH_NODES).stream()
        .anyMatch(
            node ->
                node.strings(NODE_OUTPUTS).contains(output)
                    && node.text(NODE_OPERATOR).equals(operator));
  }

  public byte[] bytes() {
    return bytes;
  }

  public String inputName() {
    return input.text(VALUE_NAME);
  }

  /** The three lengths that the file states, of which any may be {@link #FREE}. */
  public List<Long> inputShape() {
    return inputShape;
  }

  ProtoMessage model() {
    return model;
  }

  ProtoMessage graph() {
    return graph;
  }
}
