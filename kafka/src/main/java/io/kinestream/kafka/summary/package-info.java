/** Reading results back from their topics, and writing bouts and summaries to theirs. */
@NullMarked
package io.kinestream.kafka.summary;

import org.jspecify.annotations.NullMarked;
