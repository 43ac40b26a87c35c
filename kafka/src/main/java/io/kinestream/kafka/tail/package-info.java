/** Reads a result topic as JSON, for a person or a spreadsheet. */
@NullMarked
package io.kinestream.kafka.tail;

import org.jspecify.annotations.NullMarked;
