/** What devices send, turned into packets. Nothing here keeps state or touches a network. */
@NullMarked
package io.kinestream.gateway.formats;

import org.jspecify.annotations.NullMarked;
