/**
 * The supported Java interface: a model, the packets it reads and the results it gives. The
 * packages below this one are internal and may change in any release.
 */
@NullMarked
package io.kinestream.models;

import org.jspecify.annotations.NullMarked;
