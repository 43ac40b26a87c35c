/** The job that turns activities into bouts and summaries, and its entry point on a cluster. */
@NullMarked
package io.kinestream.jobs.summary;

import org.jspecify.annotations.NullMarked;
