/** What a measure declares, and the role that it fills. */
@NullMarked
package io.kinestream.models.measure;

import org.jspecify.annotations.NullMarked;
