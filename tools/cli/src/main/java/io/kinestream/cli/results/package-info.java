/** The commands that show and summarise results. */
@NullMarked
package io.kinestream.cli.results;

import org.jspecify.annotations.NullMarked;
