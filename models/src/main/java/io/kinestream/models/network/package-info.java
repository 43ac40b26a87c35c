/** What every DL4J scorer shares. */
@NullMarked
package io.kinestream.models.network;

import org.jspecify.annotations.NullMarked;
