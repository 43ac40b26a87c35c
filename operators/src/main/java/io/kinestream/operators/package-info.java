/** Flink operators and state serializers around the models. */
@NullMarked
package io.kinestream.operators;

import org.jspecify.annotations.NullMarked;
