/** The commands that run the job and feed it. */
@NullMarked
package io.kinestream.cli.stream;

import org.jspecify.annotations.NullMarked;
