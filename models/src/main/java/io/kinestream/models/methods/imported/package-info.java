/**
 * The stages of a network that was trained elsewhere: windows of plain samples, and its ONNX graph.
 */
@NullMarked
package io.kinestream.models.methods.imported;

import org.jspecify.annotations.NullMarked;
