/** The Flink operators that turn activities into bouts and summaries, and their serializers. */
@NullMarked
package io.kinestream.operators.summary;

import org.jspecify.annotations.NullMarked;
