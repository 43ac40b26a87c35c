/** The commands that measure methods. */
@NullMarked
package io.kinestream.cli.evaluation;

import org.jspecify.annotations.NullMarked;
