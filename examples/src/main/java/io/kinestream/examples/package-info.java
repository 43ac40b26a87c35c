/** Small programs that use only the supported Java interface. */
@NullMarked
package io.kinestream.examples;

import org.jspecify.annotations.NullMarked;
