/** The commands that measure speed and endurance. */
@NullMarked
package io.kinestream.cli.bench;

import org.jspecify.annotations.NullMarked;
