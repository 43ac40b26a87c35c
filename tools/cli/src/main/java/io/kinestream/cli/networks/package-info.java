/** The commands for a network that is trained elsewhere. */
@NullMarked
package io.kinestream.cli.networks;

import org.jspecify.annotations.NullMarked;
