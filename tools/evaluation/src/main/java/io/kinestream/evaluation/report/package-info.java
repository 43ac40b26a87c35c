/**
 * An evaluation's outcome as metrics.json, as a page with charts, and as a table for the terminal.
 */
@NullMarked
package io.kinestream.evaluation.report;

import org.jspecify.annotations.NullMarked;
