/** What the commands share: the log file and the display of progress. */
@NullMarked
package io.kinestream.cli.common;

import org.jspecify.annotations.NullMarked;
