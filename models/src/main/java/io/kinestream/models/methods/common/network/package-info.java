/** A dense network that scores the phases of activities from any front end, and its training. */
@NullMarked
package io.kinestream.models.methods.common.network;

import org.jspecify.annotations.NullMarked;
