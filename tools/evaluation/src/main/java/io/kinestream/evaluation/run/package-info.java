/** Trains and tests each fold, and keeps what is finished on disk. */
@NullMarked
package io.kinestream.evaluation.run;

import org.jspecify.annotations.NullMarked;
