/** Bouts and summaries: what a stream's activities add up to, on the stream's own clock. */
@NullMarked
package io.kinestream.models.summary;

import org.jspecify.annotations.NullMarked;
