/** Writes HTML, SVG and XML as trees, so that text can never become markup. */
@NullMarked
package io.kinestream.web.markup;

import org.jspecify.annotations.NullMarked;
