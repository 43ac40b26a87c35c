/** The commands that run the job and feed it. */
@NullMarked
package io.kinestream.cli.streams;

import org.jspecify.annotations.NullMarked;
