/** What every DL4J scorer shares. */
@NullMarked
package io.kinestream.models.math.dl4j;

import org.jspecify.annotations.NullMarked;
