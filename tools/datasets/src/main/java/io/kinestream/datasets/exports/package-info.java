/**
 * The tables that makers' programs and study platforms write, each known by its path or first
 * lines.
 */
@NullMarked
package io.kinestream.datasets.exports;

import org.jspecify.annotations.NullMarked;
