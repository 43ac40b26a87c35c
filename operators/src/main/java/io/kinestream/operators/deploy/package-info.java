/** The deployed models that a subtask holds, and how it loads them without stalling. */
@NullMarked
package io.kinestream.operators.deploy;

import org.jspecify.annotations.NullMarked;
