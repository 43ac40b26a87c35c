/** The options that name recordings, and the commands that make and describe them. */
@NullMarked
package io.kinestream.cli.data;

import org.jspecify.annotations.NullMarked;
