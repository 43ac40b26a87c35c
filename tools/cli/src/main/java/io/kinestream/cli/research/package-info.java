/** The commands that run the papers' experiments. */
@NullMarked
package io.kinestream.cli.research;

import org.jspecify.annotations.NullMarked;
