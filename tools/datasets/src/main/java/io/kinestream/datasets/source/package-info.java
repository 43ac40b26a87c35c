/** Opens a file, on disk or inside an archive or a workbook. */
@NullMarked
package io.kinestream.datasets.source;

import org.jspecify.annotations.NullMarked;
