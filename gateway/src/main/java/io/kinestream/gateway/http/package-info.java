/** The HTTP server, its routes and the phone page. */
@NullMarked
package io.kinestream.gateway.http;

import org.jspecify.annotations.NullMarked;
