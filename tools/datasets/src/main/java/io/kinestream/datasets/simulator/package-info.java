/**
 * A seeded simulator of lower-limb circuits, for demonstrations and load tests but never for claims
 * of accuracy.
 */
@NullMarked
package io.kinestream.datasets.simulator;

import org.jspecify.annotations.NullMarked;
