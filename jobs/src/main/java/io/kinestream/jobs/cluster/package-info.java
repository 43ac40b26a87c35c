/** The entry point of the cluster jar, and the options that it shares with the command. */
@NullMarked
package io.kinestream.jobs.cluster;

import org.jspecify.annotations.NullMarked;
