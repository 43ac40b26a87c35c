/** How a stage is named in a recipe, reads its settings, and is trained and loaded. */
@NullMarked
package io.kinestream.models.spi.plan;

import org.jspecify.annotations.NullMarked;
