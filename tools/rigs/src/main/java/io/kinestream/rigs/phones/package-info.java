/** The benchmark of the gateway: simulated phones that post over HTTP. */
@NullMarked
package io.kinestream.rigs.phones;

import org.jspecify.annotations.NullMarked;
