/** The kinestream command. */
@NullMarked
package io.kinestream.cli;

import org.jspecify.annotations.NullMarked;
