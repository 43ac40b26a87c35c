/** Compares names as people type them, and shows them in messages. */
@NullMarked
package io.kinestream.datasets.names;

import org.jspecify.annotations.NullMarked;
