/** The commands that a new user runs first. */
@NullMarked
package io.kinestream.cli.start;

import org.jspecify.annotations.NullMarked;
