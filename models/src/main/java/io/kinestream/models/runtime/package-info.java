/**
 * The steps from packets to results, shared by the in-process recogniser and the Flink operators.
 */
@NullMarked
package io.kinestream.models.runtime;

import org.jspecify.annotations.NullMarked;
