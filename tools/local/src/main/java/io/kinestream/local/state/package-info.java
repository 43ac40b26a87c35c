/** The folder in which a run keeps its state, and the files that guard it against misuse. */
@NullMarked
package io.kinestream.local.state;

import org.jspecify.annotations.NullMarked;
