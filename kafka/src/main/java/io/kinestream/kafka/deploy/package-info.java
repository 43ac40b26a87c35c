/** The topics through which models reach a running job. */
@NullMarked
package io.kinestream.kafka.deploy;

import org.jspecify.annotations.NullMarked;
