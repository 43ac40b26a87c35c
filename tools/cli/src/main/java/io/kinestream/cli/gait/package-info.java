/**
 * Commands that examine parts of a recogniser on their own: its gait events and its time per
 * window.
 */
@NullMarked
package io.kinestream.cli.gait;

import org.jspecify.annotations.NullMarked;
