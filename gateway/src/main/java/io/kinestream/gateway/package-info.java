/** The gateway for devices: their protocols in, packets out. */
@NullMarked
package io.kinestream.gateway;

import org.jspecify.annotations.NullMarked;
