/**
 * A subtask's accounts of its streams: their quota, their silence, their idleness and their
 * metrics.
 */
@NullMarked
package io.kinestream.operators.streams;

import org.jspecify.annotations.NullMarked;
