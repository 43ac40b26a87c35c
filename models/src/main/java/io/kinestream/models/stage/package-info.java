/** The roles in the pipeline, and what a method needs in order to fill them. */
@NullMarked
package io.kinestream.models.stage;

import org.jspecify.annotations.NullMarked;
