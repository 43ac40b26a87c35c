/** Scores windows with an ONNX graph, once it has been checked and tried. */
@NullMarked
package io.kinestream.onnx;

import org.jspecify.annotations.NullMarked;
