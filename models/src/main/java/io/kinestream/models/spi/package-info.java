/** The roles in the pipeline that a method fills, and what passes between them. */
@NullMarked
package io.kinestream.models.spi;

import org.jspecify.annotations.NullMarked;
