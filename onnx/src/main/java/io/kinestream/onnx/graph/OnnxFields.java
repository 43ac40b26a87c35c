package io.kinestream.onnx.graph;

/** The numbers of fields in onnx.proto, each named by its message and itself. */
final class OnnxFields {
  static final int MODEL_IR_VERSION = 1;
  static final int MODEL_GRAPH = 7;
  static final int MODEL_OPSETS = 8;
  static final int MODEL_TRAINING = 20;
  static final int MODEL_FUNCTIONS = 25;

  static final int FUNCTION_NODES = 7;

  static final int GRAPH_NODES = 1;
  static final int GRAPH_NAME = 2;
  static final int GRAPH_INITIALIZERS = 5;
  static final int GRAPH_INPUTS = 11;
  static final int GRAPH_OUTPUTS = 12;
  static final int GRAPH_SPARSE_INITIALIZERS = 15;

  static final int NODE_INPUTS = 1;
  static final int NODE_OUTPUTS = 2;
  static final int NODE_NAME = 3;
  static final int NODE_OPERATOR = 4;
  static final int NODE_ATTRIBUTES = 5;
  static final int NODE_DOMAIN = 7;

  static final int ATTRIBUTE_NAME = 1;
  static final int ATTRIBUTE_INT = 3;
  static final int ATTRIBUTE_TENSOR = 5;
  static final int ATTRIBUTE_GRAPH = 6;
  static final int ATTRIBUTE_TENSORS = 10;
  static final int ATTRIBUTE_GRAPHS = 11;
  static final int ATTRIBUTE_SPARSE_TENSOR = 22;
  static final int ATTRIBUTE_SPARSE_TENSORS = 23;

  static final int TENSOR_DIMS = 1;
  static final int TENSOR_TYPE = 2;
  static final int TENSOR_NAME = 8;
  static final int TENSOR_RAW_DATA = 9;
  static final int TENSOR_EXTERNAL_DATA = 13;
  static final int TENSOR_LOCATION = 14;

  static final int SPARSE_VALUES = 1;
  static final int SPARSE_INDICES = 2;

  static final int VALUE_NAME = 1;
  static final int VALUE_TYPE = 2;

  static final int TYPE_TENSOR = 1;

  static final int TENSOR_TYPE_ELEMENTS = 1;
  static final int TENSOR_TYPE_SHAPE = 2;

  static final int SHAPE_DIMS = 1;

  static final int DIM_VALUE = 1;

  private OnnxFields() {}
}
