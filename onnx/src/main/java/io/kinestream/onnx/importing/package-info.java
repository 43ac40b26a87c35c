/** Makes a model of a graph, and holds what its user says of it against labelled data. */
@NullMarked
package io.kinestream.onnx.importing;

import org.jspecify.annotations.NullMarked;
