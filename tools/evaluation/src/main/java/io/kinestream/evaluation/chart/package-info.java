/** Charts as SVG that stands alone in a file and inside a page. */
@NullMarked
package io.kinestream.evaluation.chart;

import org.jspecify.annotations.NullMarked;
