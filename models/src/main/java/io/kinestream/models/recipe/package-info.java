/** Recipes: which stage fills each role, and with what settings. */
@NullMarked
package io.kinestream.models.recipe;

import org.jspecify.annotations.NullMarked;
