/** The HTTP server that the gateway and the dashboard both are, on Jetty. */
@NullMarked
package io.kinestream.web.http;

import org.jspecify.annotations.NullMarked;
