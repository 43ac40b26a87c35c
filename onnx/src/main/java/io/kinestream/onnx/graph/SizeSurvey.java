package io.kinestream.onnx.graph;

import static io.kinestream.onnx.graph.OnnxFields.ATTRIBUTE_GRAPH;
import static io.kinestream.onnx.graph.OnnxFields.ATTRIBUTE_INT;
import static io.kinestream.onnx.graph.OnnxFields.ATTRIBUTE_NAME;
import static io.kinestream.onnx.graph.OnnxFields.GRAPH_INITIALIZERS;
import static io.kinestream.onnx.graph.OnnxFields.GRAPH_NAME;
import static io.kinestream.onnx.graph.OnnxFields.GRAPH_NODES;
import static io.kinestream.onnx.graph.OnnxFields.GRAPH_OUTPUTS;
import static io.kinestream.onnx.graph.OnnxFields.MODEL_GRAPH;
import static io.kinestream.onnx.graph.OnnxFields.MODEL_IR_VERSION;
import static io.kinestream.onnx.graph.OnnxFields.MODEL_OPSETS;
import static io.kinestream.onnx.graph.OnnxFields.NODE_ATTRIBUTES;
import static io.kinestream.onnx.graph.OnnxFields.NODE_INPUTS;
import static io.kinestream.onnx.graph.OnnxFields.NODE_OPERATOR;
import static io.kinestream.onnx.graph.OnnxFields.NODE_OUTPUTS;
import static io.kinestream.onnx.graph.OnnxFields.TENSOR_NAME;
import static io.kinestream.onnx.graph.OnnxFields.VALUE_NAME;

import ai.onnxruntime.NodeInfo;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.TensorInfo;
import com.google.protobuf.ByteString;
import io.kinestream.models.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the size of every tensor for one shape of the input, before the graph runs. The runtime's
 * Java API can neither cap its memory nor interrupt an operator, so a graph is admitted only if no
 * size depends on the samples, and all are small enough. No window then costs more than another.
 *
 * <p>The runtime infers shapes one operator at a time. An operator is run only if it makes small
 * constants from constants, as in the arithmetic on shapes that exporters write.
 */
public final class SizeSurvey {
  /** Over all tensors of one call: 256 MiB of floats. */
  private static final double MAX_ELEMENTS = 1 << 26;

  /** The oldest format in which a constant need not be an input too. */
  private static final int IR_VERSION = 4;

  private static final ByteString RANK = ByteString.copyFromUtf8("#rank");

  private final GraphFile file;
  private final GraphValue output;
  private double elements;

  /**
   * Goes through a graph.
   *
   * @throws InputException if a size is unknown or too large, or an operator does not fit its
   *     inputs
   */
  public SizeSurvey(GraphFile file, List<Long> inputShape) {
    this.file = file;
    GraphValue input = new GraphValue(GraphValue.FLOAT, inputShape, null);
    count(input, "input");
    output = walk(file.graph(), Map.of(ByteString.copyFromUtf8(file.inputName()), input)).get(0);
    if (output.type() != GraphValue.FLOAT) {
      throw new InputException("Its output must be 32-bit floats, with a score for each label.");
    }
  }

  public List<Long> outputShape() {
    return output.shape();
  }

  /** The elements of all tensors that one call makes. */
  public double elements() {
    return elements;
  }

  private List<GraphValue> walk(ProtoMessage graph, Map<ByteString, GraphValue> outer) {
    Map<ByteString, GraphValue> values = new HashMap<>(outer);
    graph
        .messages(GRAPH_INITIALIZERS)
        .forEach(tensor -> values.put(tensor.string(TENSOR_NAME), GraphValue.of(tensor)));
    for (ProtoMessage node : graph.messages(GRAPH_NODES)) {
      List<ByteString> names = named(node, NODE_OUTPUTS);
      List<GraphValue> outputs = outputsOf(node, values);
      if (outputs.size() != names.size()) {
        throw new InputException(
            "Its " + GraphFile.describe(node) + " has a wrong number of outputs.");
      }
      for (int i = 0; i < names.size(); i++) {
        values.put(names.get(i), outputs.get(i));
      }
    }
    return graph.messages(GRAPH_OUTPUTS).stream()
        .map(value -> find(values, value.string(VALUE_NAME)))
        .toList();
  }

  private static List<ByteString> named(ProtoMessage node, int field) {
    return node.strings(field).stream().filter(name -> !name.isEmpty()).toList();
  }

  private static GraphValue find(Map<ByteString, GraphValue> values, ByteString name) {
    GraphValue value = values.get(name);
    if (value == null) {
      throw new InputException(
          "It uses \"" + name.toStringUtf8() + "\" before anything has made that.");
    }
    return value;
  }

  private List<GraphValue> outputsOf(ProtoMessage node, Map<ByteString, GraphValue> values) {
    Map<ByteString, GraphValue> inputs = new LinkedHashMap<>();
    named(node, NODE_INPUTS).forEach(name -> inputs.put(name, find(values, name)));
    Map<String, ProtoMessage> attributes = new HashMap<>();
    node.messages(NODE_ATTRIBUTES)
        .forEach(attribute -> attributes.put(attribute.text(ATTRIBUTE_NAME), attribute));
    String operator = node.text(NODE_OPERATOR);
    if (inputs.size() == 1) {
      GraphValue only = inputs.values().iterator().next();
      if (operator.equals("If")) {
        return branches(node, only, attributes, values);
      }
      if (operator.equals("Size")) {
        return List.of(GraphValue.of(List.of(), List.of((long) only.elements())));
      }
      if (operator.equals("Shape")) {
        int rank = only.shape().size();
        int start = axis(attributes.get("start"), 0, rank);
        List<Long> lengths =
            only.shape().subList(start, Math.max(start, axis(attributes.get("end"), rank, rank)));
        return List.of(GraphValue.of(List.of((long) lengths.size()), lengths));
      }
    }
    try {
      return infer(node, inputs);
    } catch (OrtException e) {
      throw new InputException(
          "Its "
              + GraphFile.describe(node)
              + " cannot be run on "
              + inputs.values().stream().map(GraphValue::shape).toList()
              + ". "
              + Engine.causeOf(e),
          e);
    }
  }

  private static int axis(@Nullable ProtoMessage attribute, int absent, int rank) {
    long axis = attribute == null ? absent : attribute.number(ATTRIBUTE_INT, 0);
    return (int) Math.max(0, Math.min(rank, axis < 0 ? axis + rank : axis));
  }

  private List<GraphValue> branches(
      ProtoMessage node,
      GraphValue condition,
      Map<String, ProtoMessage> attributes,
      Map<ByteString, GraphValue> values) {
    Function<Boolean, List<GraphValue>> branch =
        taken -> {
          ProtoMessage body = attributes.get(taken ? "then_branch" : "else_branch");
          return body == null ? List.of() : walk(body.message(ATTRIBUTE_GRAPH), values);
        };
    if (condition.truth().isPresent()) {
      return branch.apply(condition.truth().get());
    }
    List<List<GraphValue>> both =
        Stream.of(true, false)
            .map(
                taken ->
                    branch.apply(taken).stream()
                        .map(value -> new GraphValue(value.type(), value.shape(), null))
                        .toList())
            .distinct()
            .toList();
    if (both.size() > 1) {
      throw unknownSize(node);
    }
    return both.get(0);
  }

  private static InputException unknownSize(ProtoMessage node) {
    return new InputException(
        "Its "
            + GraphFile.describe(node)
            + " must give numbers in a shape that does not depend on the samples, or nothing could bound its memory.");
  }

  private List<GraphValue> infer(ProtoMessage node, Map<ByteString, GraphValue> inputs)
      throws OrtException {
    List<ByteString> names = named(node, NODE_OUTPUTS);
    try (OrtSession session = Engine.open(alone(node, inputs), false)) {
      Map<String, NodeInfo> inferred = session.getOutputInfo();
      List<GraphValue> outputs = new ArrayList<>();
      for (ByteString name : names) {
        GraphValue value = valueOf(inferred, name);
        GraphValue rank = valueOf(inferred, name.concat(RANK));
        if (value == null
            || rank == null
            || rank.elements() != value.shape().size()
            || Double.isNaN(value.elements())) {
          throw unknownSize(node);
        }
        count(value, GraphFile.describe(node));
        outputs.add(value);
      }
      if (inputs.values().stream().allMatch(input -> input.content() != null)
          && outputs.stream().allMatch(GraphValue::isSmall)) {
        try (OrtSession.Result made = session.run(Map.of())) {
          for (int i = 0; i < names.size(); i++) {
            outputs.set(
                i,
                outputs
                    .get(i)
                    .holding((OnnxTensor) made.get(names.get(i).toStringUtf8()).orElseThrow()));
          }
        }
      }
      return outputs;
    }
  }

  private static @Nullable GraphValue valueOf(Map<String, NodeInfo> inferred, ByteString name) {
    NodeInfo info = inferred.get(name.toStringUtf8());
    return info != null && info.getInfo() instanceof TensorInfo tensor
        ? GraphValue.of(tensor)
        : null;
  }

  private void count(GraphValue value, String maker) {
    elements += value.elements();
    if (elements > MAX_ELEMENTS) {
      throw new InputException(
          "Its tensors need more than 256 MiB for one call, by the time of its "
              + maker
              + " with the shape "
              + value.shape()
              + ".");
    }
  }

  /**
   * A file of one operator. Each output's shape is asked for too, since an unknown rank looks like
   * a scalar's.
   */
  private byte[] alone(ProtoMessage node, Map<ByteString, GraphValue> inputs) {
    ProtoMessage.Builder graph =
        new ProtoMessage.Builder().add(GRAPH_NAME, RANK).add(GRAPH_NODES, node.bytes());
    inputs.forEach((name, value) -> value.declare(name, graph));
    for (ByteString name : named(node, NODE_OUTPUTS)) {
      graph.add(
          GRAPH_NODES,
          new ProtoMessage.Builder()
              .add(NODE_OPERATOR, ByteString.copyFromUtf8("Shape"))
              .add(NODE_INPUTS, name)
              .add(NODE_OUTPUTS, name.concat(RANK)));
      graph.add(GRAPH_OUTPUTS, new ProtoMessage.Builder().add(VALUE_NAME, name));
      graph.add(GRAPH_OUTPUTS, new ProtoMessage.Builder().add(VALUE_NAME, name.concat(RANK)));
    }
    ProtoMessage.Builder model =
        new ProtoMessage.Builder()
            .add(MODEL_IR_VERSION, Math.max(IR_VERSION, file.model().number(MODEL_IR_VERSION, 0)))
            .add(MODEL_GRAPH, graph);
    file.model().strings(MODEL_OPSETS).forEach(opset -> model.add(MODEL_OPSETS, opset));
    return model.build().toByteArray();
  }
}
