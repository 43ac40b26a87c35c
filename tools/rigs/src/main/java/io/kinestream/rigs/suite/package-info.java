/** Which benchmarks run, at what sizes, and those that need a process of their own. */
@NullMarked
package io.kinestream.rigs.suite;

import org.jspecify.annotations.NullMarked;
