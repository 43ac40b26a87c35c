/** What is known of an ONNX graph before it runs: its bytes, and the size of every tensor. */
@NullMarked
package io.kinestream.onnx.graph;

import org.jspecify.annotations.NullMarked;
