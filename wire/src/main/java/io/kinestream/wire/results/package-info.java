/** The kinds of record that the jobs write: their fields, their JSON and their schemas. */
@NullMarked
package io.kinestream.wire.results;

import org.jspecify.annotations.NullMarked;
